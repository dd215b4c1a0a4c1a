#pragma once

#include <algorithm>
#include <vector>

#include "decoder/residual/bound.h"
#include "format/container/strips.h"
#include "format/holes/hole_map.h"
#include "format/residual/residual_syntax.h"
#include "stipple/image.h"

namespace stipple {

/// How the pixels that share a bound are coded.
struct RangePlan : ResidualModel {
  PixelRange pixels;
  int error = 0;
};

[[nodiscard]] inline bool is_alpha_channel(const Image& image, int channel) {
  return image.channels % 2 == 0 && channel == image.channels - 1;
}

[[nodiscard]] inline Bound bound_of(const Image& image, const HoleMap& holes, int channel,
                                    int error) {
  return {std::min(error, image.max_value), image.max_value, is_alpha_channel(image, channel),
          holes.values};
}

/// The tight pixels and the others, where there are any, with no model chosen yet.
[[nodiscard]] std::vector<RangePlan> ranges_of(const Tolerance& tolerance, std::size_t pixels);

}  // namespace stipple
