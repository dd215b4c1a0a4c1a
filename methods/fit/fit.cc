#include "stipple/fit.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "codec/base/checks.h"
#include "methods/fit/convexity.h"
#include "methods/fit/free_knots.h"
#include "methods/fit/least_area.h"
#include "methods/fit/polyline.h"
#include "methods/fit/pursuit.h"
#include "stipple/error.h"

namespace stipple {
namespace {

[[noreturn]] void refuse(const std::string& message) {
  throw Error(ErrorCode::invalid_argument, message);
}

void check_signal(const Signal& signal) {
  // Keeps the indices of a resampled and mirrored signal within an int.
  constexpr std::size_t kMaxSamples = std::size_t{1} << 26U;
  // Keeps squares and slopes finite.
  constexpr double kMaxMagnitude = 1e100;
  if (signal.x.size() != signal.y.size()) refuse("the signal has different numbers of x and y");
  if (signal.x.size() < 2) refuse("a signal needs at least 2 samples");
  if (signal.x.size() > kMaxSamples) {
    throw Error(ErrorCode::limit_exceeded,
                "the signal has more than " + std::to_string(kMaxSamples) + " samples");
  }
  for (std::size_t i = 0; i < signal.x.size(); ++i) {
    const bool in_range =
        std::abs(signal.x[i]) <= kMaxMagnitude && std::abs(signal.y[i]) <= kMaxMagnitude;
    if (!in_range)
      refuse("sample " + std::to_string(i + 1) + " is not a number between -1e100 and 1e100");
    if (i > 0 && signal.x[i] - signal.x[i - 1] < 1 / kMaxMagnitude) {
      refuse("x does not rise at sample " + std::to_string(i + 1));
    }
  }
}

void check_knot_count(const FitOptions& options, int samples) {
  if (options.knots > samples) {
    refuse(std::to_string(options.knots) + " knots are too many for " + std::to_string(samples) +
           " samples; ask for at most " + std::to_string(samples));
  }
}

SignalFit fit_any(const Signal& signal, const FitOptions& options, const Runtime& runtime) {
  if (fitting::is_even(signal)) return fitting::matching_pursuit(signal, options, runtime);
  const Signal even = fitting::resample_evenly(signal);
  check_knot_count(options, static_cast<int>(even.x.size()));
  SignalFit fit = fitting::matching_pursuit(even, options, runtime);
  fit.resampled = true;
  return fit;
}

SignalFit fit_convex(const Signal& signal, const FitOptions& options) {
  const Signal convex = fitting::convex_corners(signal);
  SignalFit fit;
  fit.knots = options.method == FitMethod::hamideh
                  ? fitting::hamideh_knots(convex, options.knots)
                  : fitting::interpolating_knots(convex, options.knots);
  if (options.tonal) fit.knots = fitting::least_area_values(signal, fit.knots);
  fit.curve = fit.knots;
  return fit;
}

void measure(const Signal& signal, SignalFit& fit) {
  fit.values = fitting::values_at(fit.curve, signal.x);
  fit.l1_error = fitting::area_between(signal, fit.curve);
  for (std::size_t i = 0; i < signal.y.size(); ++i) {
    const double error = std::abs(fit.values[i] - signal.y[i]);
    fit.mse += error * error;
    fit.max_error = std::max(fit.max_error, error);
  }
  fit.mse /= static_cast<double>(signal.y.size());
}

}  // namespace

void check_fit_options(const FitOptions& options) {
  if (options.method == FitMethod::omp) {
    if (options.knots < 1) refuse("a fit needs at least 1 knot");
    return;
  }
  if (options.knots < 2) refuse("this method needs at least 2 knots, as both ends are knots");
  if (options.op != FitOperator::laplace) refuse("the biharmonic operator needs the method omp");
  if (options.border != FitBorder::neumann) refuse("a periodic border needs the method omp");
}

SignalFit fit_signal(const Signal& signal, const FitOptions& options, const Runtime& runtime) {
  check_fit_options(options);
  check_signal(signal);
  check_knot_count(options, static_cast<int>(signal.x.size()));
  SignalFit fit = options.method == FitMethod::omp ? fit_any(signal, options, runtime)
                                                   : fit_convex(signal, options);
  measure(signal, fit);
  report_progress(runtime, 1);
  return fit;
}

}  // namespace stipple
