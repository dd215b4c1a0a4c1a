#pragma once

// The API's types, to and from the host. The other halves are src/encoding.ts and
// src/decoding.ts.

#include "stipple/image.h"
#include "stipple/pixels.h"
#include "stipple/runtime.h"

namespace stipple::web {

[[nodiscard]] Runtime take_runtime();

/// The names of its inputs begin with `prefix`. It has no metadata.
[[nodiscard]] Raster take_raster(const char* prefix);
[[nodiscard]] Metadata take_metadata();

void give_layout(const PixelLayout& layout);
void give_raster(const Raster& image);
void give_metadata(const Metadata& metadata);

}  // namespace stipple::web
