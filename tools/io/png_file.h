#pragma once

#include <cstdint>
#include <vector>

#include "stipple/runtime.h"
#include "tools/io/stored_image.h"

namespace stipple::io {

[[nodiscard]] bool is_png(ByteSpan file);

/// A transparent colour becomes an alpha channel. Samples keep their depth and
/// their values: no gamma, profile or sBIT is applied. Throws Error.
[[nodiscard]] StoredImage parse_png(ByteSpan file, const Runtime& runtime);

/// The value of white at the smallest depth of PNG that loses nothing of such an image.
[[nodiscard]] int png_max_value(int max_value, int channels);

/// Favours speed over size. The image's max_value is one that png_max_value() gives, and
/// with a palette at most 255. Throws Error.
[[nodiscard]] std::vector<std::uint8_t> make_png(const Raster& raster, const Metadata& metadata);

}  // namespace stipple::io
