#pragma once

#include "stipple/fit.h"

namespace stipple::fitting {

/// Orthogonal matching pursuit on Green's functions (Plonka, Hoffmann and Weickert), with the
/// coefficients summing to zero after every step. Takes `even` to be evenly spaced. Sets the knots,
/// curve, mean and coefficients of the result.
SignalFit matching_pursuit(const Signal& even, const FitOptions& options, const Runtime& runtime);

}  // namespace stipple::fitting
