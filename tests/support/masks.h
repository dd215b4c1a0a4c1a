#pragma once

#include <cstdint>

#include "codec/pde/operator.h"
#include "stipple/image.h"

namespace stipple::testing {

/// 1 at about this share of the pixels, and at least at one.
Plane random_mask(Size size, double density, std::uint64_t seed = 1);

/// 1 except in a disc that spans most of the shorter side.
Plane hole_mask(Size size);

/// 1 - mask.
Plane complement(const Plane& mask);

/// A grey image of floats.
Image image_of(const Plane& plane);

/// A ramp of slope 5 at an oblique angle, and parabolas of curvature 1 along and across its level
/// lines, for reading the two diffusivities off an operator that the ramp steers.
struct Ramp {
  static constexpr Size kSize{15, 15};

  Ramp();
  static double diffusivity(const Operator& op, const Plane& parabola);

  Plane image{kSize};
  Plane bent_along{kSize};
  Plane bent_across{kSize};
};

/// The largest |a - b|, or NaN if either holds one.
double distance(const Plane& a, const Plane& b);

}  // namespace stipple::testing
