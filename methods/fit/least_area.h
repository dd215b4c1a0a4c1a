#pragma once

#include "stipple/fit.h"

namespace stipple::fitting {

/// Tonal optimisation in the L1 norm: `knots` with the values that leave the least area between
/// their linear spline and `signal`. Never worse than `knots`.
Signal least_area_values(const Signal& signal, const Signal& knots);

}  // namespace stipple::fitting
