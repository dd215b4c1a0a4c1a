#pragma once

#include "tools/io/file.h"
#include "tools/io/stored_image.h"

namespace stipple::io {

[[nodiscard]] bool is_webp(ByteSpan file);

/// RGB, with alpha if the file has any. Throws Error.
[[nodiscard]] StoredImage parse_webp(ByteSpan file, const Runtime& runtime);

}  // namespace stipple::io
