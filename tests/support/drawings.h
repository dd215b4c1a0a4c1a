#pragma once

#include "stipple/image.h"

namespace stipple::testing {

enum class Look {
  /// Flat shapes with hard borders, on a ramp.
  sharp,
  /// The same with anti-aliased borders, and shading.
  smooth,
  /// The same with waves and noise.
  photograph,
  /// Slanted planes with hard borders, and a little noise.
  depth,
};

/// A `max_value` that asks for floats.
inline constexpr int kFloats = 0;

struct Drawing {
  Look look;
  int width;
  int height;
  int channels = 1;
  int max_value = 255;
  /// Whether patches of no data have the values 0 and 1 or, among floats, NaN and -9999.
  bool holes = false;
};

/// Any alpha has transparent, opaque and translucent areas.
Image draw(const Drawing& drawing);

}  // namespace stipple::testing
