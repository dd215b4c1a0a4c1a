#pragma once

#include <span>
#include <vector>

#include "stipple/fit.h"

// A Signal of at least two points, as the function that joins them by straight lines.

namespace stipple::fitting {

/// The slope between points `from` and `to`.
double secant(const Signal& signal, int from, int to);

double value_at(const Signal& signal, double x);
std::vector<double> values_at(const Signal& signal, std::span<const double> x);

/// Every x at which either of two signals has a point.
std::vector<double> merged_x(const Signal& a, const Signal& b);

/// The exact area between two signals on the same interval.
double area_between(const Signal& a, const Signal& b);

/// How far the worst x lies from an even grid with the same ends.
double unevenness(const Signal& signal);

/// Whether x is evenly spaced, allowing for its having been rounded.
bool is_even(const Signal& signal);

/// The signal on an even grid as fine as its closest two points, within a limit on the size.
Signal resample_evenly(const Signal& signal);

}  // namespace stipple::fitting
