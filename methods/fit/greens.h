#pragma once

#include <span>
#include <vector>

#include "stipple/fit.h"

// The dictionary of Green's functions, without ever storing it. Everything takes linear time.

namespace stipple::fitting {

/// Subtracts the mean of `values` from them, and returns it.
double remove_mean(std::span<double> values);

/// Multiplies `values` by the operator's pseudo-inverse. As that is symmetric, the result is also
/// their scalar product with each Green's function.
void apply_pseudo_inverse(FitOperator op, FitBorder border, std::span<double> values);

/// The Euclidean norm of each Green's function.
std::vector<double> greens_norms(FitOperator op, FitBorder border, int size);

}  // namespace stipple::fitting
