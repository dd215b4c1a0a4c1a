#pragma once

#include <cstdint>

#include "codec/base/plane.h"
#include "stipple/image.h"

namespace stipple::testing {

/// Uniform noise from 0 to 255.
Plane noise(Size size, std::uint64_t seed);

/// A shaded disc and a bar on a ramp: smooth areas, with round, straight and oblique edges.
Image scene(Size size, int channels = 1, int max_value = 255);

}  // namespace stipple::testing
