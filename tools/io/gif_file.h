#pragma once

#include "tools/io/file.h"
#include "tools/io/stored_image.h"

namespace stipple::io {

[[nodiscard]] bool is_gif(ByteSpan file);

/// Indices and their palette. Throws Error.
[[nodiscard]] StoredImage parse_gif(ByteSpan file, const Runtime& runtime);

}  // namespace stipple::io
