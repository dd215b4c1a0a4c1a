#pragma once

#include <vector>

#include "format/holes/holes.h"
#include "stipple/image.h"

namespace stipple {

/// Keeps values that do not occur, as no sample may decode to them either. Throws Error for a value
/// outside the image's range, or for more than kMaxNoDataValues.
[[nodiscard]] HoleMap find_holes(const Image& image, std::vector<int> values);

}  // namespace stipple
