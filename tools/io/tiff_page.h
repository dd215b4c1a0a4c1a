#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "tools/io/stored_image.h"
#include "tools/io/tiff_layout.h"

// One page with its mask, for images and for stacks. Each function throws Error.

namespace stipple::io {

inline constexpr std::string_view kTiffPreviewsLost = "its previews and overviews are not kept";

/// With `samples_at`, the page only describes the samples, which read_plain_samples() finds there.
[[nodiscard]] StoredImage read_tiff_page(TiffHandle& tiff, const TiffPage& page,
                                         const Runtime& runtime,
                                         std::optional<std::uint64_t> samples_at = std::nullopt);

/// How to open a file for so many bytes before compression: as a BigTIFF if need be.
[[nodiscard]] const char* tiff_write_mode(double bytes);

/// The samples as they are, with this metadata in place of the raster's own.
void write_tiff_page(const TiffHandle& tiff, const Raster& raster, const Metadata& metadata);

}  // namespace stipple::io
