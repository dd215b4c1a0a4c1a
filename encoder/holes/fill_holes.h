#pragma once

#include "format/holes/hole_map.h"
#include "stipple/image.h"

namespace stipple {

/// Replaces the holes of an integer image by a smooth continuation of the valid samples of their
/// channel, or by 0 if it has none. The no-data values play no part.
[[nodiscard]] Image fill_holes(Image image, const HoleMap& holes);

}  // namespace stipple
