#pragma once

#include "stipple/fit.h"

// Linear splines with free knots for convex signals, after section 4 of Hoeltgen et al. `convex`
// comes from convex_corners(). Each function returns its knots, the two ends among them.

namespace stipple::fitting {

/// Algorithm 1: `count` knots on the signal, placed for the least L1 error.
Signal interpolating_knots(const Signal& convex, int count);

/// Algorithm 2, Hamideh's: `count` knots that may leave the signal.
Signal hamideh_knots(const Signal& convex, int count);

}  // namespace stipple::fitting
