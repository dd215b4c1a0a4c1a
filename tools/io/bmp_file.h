#pragma once

#include "tools/io/file.h"
#include "tools/io/stored_image.h"

namespace stipple::io {

[[nodiscard]] bool is_bmp(ByteSpan file);

/// Indices and their palette up to 8 bits, and else RGB, with alpha if the file declares it. Throws
/// Error.
[[nodiscard]] StoredImage parse_bmp(ByteSpan file, const Runtime& runtime);

}  // namespace stipple::io
