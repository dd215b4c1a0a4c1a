#include "methods/fit/greens.h"

#include <cmath>
#include <cstdlib>
#include <numeric>
#include <string>

#include "stipple/error.h"

namespace stipple {
namespace {

// Theorems 2.2 and 2.3 of Plonka et al.: the entry at `distance` from the diagonal, for period n.
double periodic_entry(FitOperator op, double n, double distance) {
  const double arc = distance * (n - distance);
  if (op == FitOperator::laplace) return (1 - n * n) / (12 * n) + arc / (2 * n);
  return (1 - n * n) * (n * n + 11) / (720 * n) + arc * (arc + 2) / (24 * n);
}

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// Solves "second difference of u = values" for the u of mean zero, by summing twice.
void invert_laplacian(FitBorder border, std::span<double> values) {
  const double mean = mean_of(values);
  double slope = 0;
  for (double& value : values) {
    slope += value - mean;
    value = slope;
  }
  // A mirror makes the slope before the first sample zero; a period makes the slopes sum to zero.
  const double tilt = border == FitBorder::periodic ? mean_of(values) : 0;
  double height = 0;
  for (double& value : values) {
    const double rise = value - tilt;
    value = height;
    height += rise;
  }
  fitting::remove_mean(values);
}

}  // namespace

std::vector<double> greens_function(FitOperator op, FitBorder border, int size, int knot) {
  if (knot < 0 || knot >= size) {
    throw Error(ErrorCode::invalid_argument, "knot " + std::to_string(knot) + " is outside the " +
                                                 std::to_string(size) + " samples");
  }
  std::vector<double> column(size);
  for (int j = 0; j < size; ++j) {
    const double distance = std::abs(j - knot);
    // Theorems 2.5 and 2.6, left as the sum of a knot and its mirror image over twice the period.
    // Multiplied out, their terms are many times larger than the result, and cancel.
    column[j] = border == FitBorder::periodic ? periodic_entry(op, size, distance)
                                              : periodic_entry(op, 2.0 * size, distance) +
                                                    periodic_entry(op, 2.0 * size, 1.0 + j + knot);
  }
  return column;
}

namespace fitting {

double remove_mean(std::span<double> values) {
  const double mean = mean_of(values);
  for (double& value : values) value -= mean;
  return mean;
}

void apply_pseudo_inverse(FitOperator op, FitBorder border, std::span<double> values) {
  invert_laplacian(border, values);
  if (op == FitOperator::laplace) return;
  invert_laplacian(border, values);
  for (double& value : values) value = -value;
}

// The squared norms are the diagonal of the squared pseudo-inverse, which is circulant for a
// periodic border and folds at a mirror just as the pseudo-inverse does.
std::vector<double> greens_norms(FitOperator op, FitBorder border, int size) {
  const bool mirrored = border == FitBorder::neumann;
  std::vector<double> squared =
      greens_function(op, FitBorder::periodic, mirrored ? 2 * size : size, 0);
  apply_pseudo_inverse(op, FitBorder::periodic, squared);
  std::vector<double> norms(size);
  for (int k = 0; k < size; ++k)
    norms[k] = std::sqrt(squared[0] + (mirrored ? squared[2 * k + 1] : 0));
  return norms;
}

}  // namespace fitting
}  // namespace stipple
