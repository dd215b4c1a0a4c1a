#pragma once

#include <cstdint>
#include <vector>

#include "tools/io/file.h"
#include "tools/io/stored_image.h"

namespace stipple::io {

[[nodiscard]] bool is_exr(ByteSpan file);

/// The data window's samples as they are stored, so colour stays multiplied by alpha. Throws Error.
[[nodiscard]] StoredImage parse_exr(ByteSpan file, const Runtime& runtime);

/// Of float16, float32 or uint32, with this metadata in place of the raster's own. Throws Error.
[[nodiscard]] std::vector<std::uint8_t> make_exr(const Raster& raster, const Metadata& metadata);

}  // namespace stipple::io
