#pragma once

#include "stipple/runtime.h"
#include "tools/io/stored_image.h"

namespace stipple::io {

[[nodiscard]] bool is_jpeg(ByteSpan file);

/// An 8-bit grey or RGB image. Throws Error.
[[nodiscard]] StoredImage parse_jpeg(ByteSpan file, const Runtime& runtime);

}  // namespace stipple::io
