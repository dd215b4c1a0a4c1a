#pragma once

#include "codec/base/pixel_view.h"
#include "format/values/value_map.h"

namespace stipple {

/// The level nearest to each sample, or for a special the first code above the levels. So a frame
/// can guide the next, which has a map of its own.
[[nodiscard]] Raster nearest_codes(const ValueMap& map, const PixelView& samples);

}  // namespace stipple
