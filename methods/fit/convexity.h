#pragma once

#include "stipple/fit.h"

namespace stipple::fitting {

/// The corners of the signal's lower convex hull: the signal without its rounding noise, with
/// strictly rising slopes. Throws Error if it is further from convex than rounding explains.
Signal convex_corners(const Signal& signal);

}  // namespace stipple::fitting
