#pragma once

#include <vector>

#include "stipple/runtime.h"

namespace stipple {

/// Points (x[i], y[i]) with rising x. Between them the signal is taken to be straight.
struct Signal {
  std::vector<double> x;
  std::vector<double> y;
};

enum class FitMethod {
  omp,          ///< Orthogonal matching pursuit on Green's functions: least squares, any signal.
  interpolate,  ///< Free knots on a convex signal, for the least L1 error.
  hamideh,      ///< Free knots and values together, for a convex signal and the least L1 error.
};

/// What vanishes between the knots: the second difference (a linear spline) or the fourth (cubic).
enum class FitOperator { laplace, biharmonic };

/// How the signal continues past its ends: mirrored, or repeated.
enum class FitBorder { neumann, periodic };

struct FitOptions {
  /// For the convex methods this includes both ends.
  int knots = 0;
  FitMethod method = FitMethod::omp;
  /// The convex methods take only the default operator and border.
  FitOperator op = FitOperator::laplace;
  FitBorder border = FitBorder::neumann;
  /// Refits the values at the knots for the least L1 error. Those of omp are optimal already, for
  /// the squared error, and stay.
  bool tonal = false;
  /// For omp: after the pursuit, slides the knots for as long as the squared error falls.
  bool refine = true;
};

struct SignalFit {
  /// Inpainting from these points alone gives `curve`.
  Signal knots;
  /// The fit: on the grid that omp worked on, or the knots again for the convex methods.
  Signal curve;
  /// The fit at each x of the signal.
  std::vector<double> values;

  /// For omp, `curve` is `mean` plus the knots' Green's functions times `coefficients`, which sum
  /// to zero. The convex methods leave both unset.
  double mean = 0;
  std::vector<double> coefficients;
  /// Whether x was uneven, so that omp worked on an even grid of its own.
  bool resampled = false;

  /// The area between signal and fit.
  double l1_error = 0;
  /// Over the samples.
  double mse = 0;
  double max_error = 0;
};

/// Refuses options that suit no signal, as fit_signal() would. Throws Error.
void check_fit_options(const FitOptions& options);

/// Approximates `signal` by a spline with `options.knots` free knots. Throws Error.
[[nodiscard]] SignalFit fit_signal(const Signal& signal, const FitOptions& options,
                                   const Runtime& runtime = {});

/// Column `knot` of the pseudo-inverse of the operator's `size` by `size` matrix, in closed form
/// (Plonka, Hoffmann and Weickert). Throws Error unless 0 <= knot < size.
[[nodiscard]] std::vector<double> greens_function(FitOperator op, FitBorder border, int size,
                                                  int knot);

}  // namespace stipple
