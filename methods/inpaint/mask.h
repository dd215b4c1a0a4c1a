#pragma once

#include "codec/base/plane.h"
#include "stipple/image.h"

namespace stipple {

/// 1 at the known pixels and 0 elsewhere. A pixel of the mask is set if any of its colours is not
/// zero and it is not fully transparent. Throws Error if the size is wrong or no pixel is known.
[[nodiscard]] Plane known_pixels(const Image& mask, Size size, bool invert);

/// Zeroes the unknown pixels, whatever they hold. Throws Error for a known value that is not
/// finite, or so large that the solvers' arithmetic would overflow.
void keep_known(const Plane& known, Planes& planes);

}  // namespace stipple
