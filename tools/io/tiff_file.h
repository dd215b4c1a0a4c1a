#pragma once

#include <cstdint>
#include <vector>

#include "stipple/runtime.h"
#include "tools/io/stored_image.h"

namespace stipple::io {

[[nodiscard]] bool is_tiff(ByteSpan file);

/// Premultiplied colours become straight ones. Throws Error.
[[nodiscard]] StoredImage parse_tiff(ByteSpan file, const Runtime& runtime);

/// The samples as they are, with this metadata in place of the raster's own. Throws Error.
[[nodiscard]] std::vector<std::uint8_t> make_tiff(const Raster& raster, const Metadata& metadata);

}  // namespace stipple::io
