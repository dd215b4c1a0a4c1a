#include "methods/fit/pursuit.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "codec/base/checks.h"
#include "methods/fit/greens.h"
#include "methods/fit/grid_spline.h"

namespace stipple::fitting {
namespace {

int first_knot(std::span<const double> correlation, std::span<const double> norms) {
  int best = 0;
  for (int j = 1; j < std::ssize(norms); ++j) {
    if (std::abs(correlation[j]) / norms[j] > std::abs(correlation[best]) / norms[best]) best = j;
  }
  return best;
}

// Under the constraint the residual correlates equally with every chosen Green's function, and only
// what a sample has beyond that level can lower the error. Rounding makes the level drift along a
// long signal, so it is read at the two nearest knots.
int next_knot(std::span<const double> correlation, std::span<const double> norms,
              const GridSpline& spline) {
  const std::vector<int>& knots = spline.knots();
  int best = 0;
  double best_score = -1;
  for (int i = 0; i <= std::ssize(knots); ++i) {
    const int left = spline.knot(i - 1);
    const int right = spline.knot(i);
    const double level = correlation[knots[spline.original(i - 1)]];
    const double drift = (correlation[knots[spline.original(i)]] - level) / (right - left);
    const int end = std::min(right, static_cast<int>(norms.size()));
    for (int j = std::max(left + 1, 0); j < end; ++j) {
      const double excess = std::abs(correlation[j] - level - drift * (j - left));
      if (excess > best_score * norms[j]) {
        best = j;
        best_score = excess / norms[j];
      }
    }
  }
  return best;
}

// Tries knot `index` at `stride` samples to either side, and leaves it where the error is least.
// Returns whether it moved. The spline is left fitted to the last trial.
bool slide_knot(GridSpline& spline, int size, int index, int stride, std::vector<int>& knots,
                double& energy) {
  // A smaller gain may be rounding error.
  constexpr double kLeastGain = 1e-14;
  const int start = knots[index];
  const int low = index == 0 ? 0 : knots[index - 1] + 1;
  const int high = index + 1 == std::ssize(knots) ? size - 1 : knots[index + 1] - 1;
  for (const int trial : {std::max(start - stride, low), std::min(start + stride, high)}) {
    if (trial == start) continue;
    knots[index] = trial;
    spline.fit(knots);
    if (spline.energy() > energy * (1 + kLeastGain)) {
      energy = spline.energy();
      return true;
    }
  }
  knots[index] = start;
  return false;
}

// A sweep solves a system of `count` unknowns for each knot, so many knots get fewer sweeps.
int slide_sweep_limit(int count) {
  constexpr int kUnknownsInAll = 20'000'000;
  constexpr int kFewestSweeps = 3;
  constexpr int kMostSweeps = 100;
  return std::clamp(kUnknownsInAll / count / count, kFewestSweeps, kMostSweeps);
}

// A pattern search: each knot's stride doubles when it moves and halves when it does not.
void refine_knots(GridSpline& spline, int size, const Runtime& runtime, double done) {
  std::vector<int> knots = spline.knots();
  const int count = static_cast<int>(knots.size());
  const int sweeps = slide_sweep_limit(count);
  std::vector<int> strides(count, std::max(size / count / 2, 1));
  double energy = spline.energy();
  bool settled = false;
  for (int sweep = 0; sweep < sweeps && !settled; ++sweep) {
    settled = true;
    for (int i = 0; i < count; ++i) {
      report_progress(runtime,
                      done + (1 - done) * (sweep + static_cast<double>(i) / count) / sweeps);
      const bool moved = slide_knot(spline, size, i, strides[i], knots, energy);
      if (moved || strides[i] > 1) settled = false;
      strides[i] = std::clamp(moved ? 2 * strides[i] : strides[i] / 2, 1, size);
    }
  }
  spline.fit(knots);
}

}  // namespace

SignalFit matching_pursuit(const Signal& even, const FitOptions& options, const Runtime& runtime) {
  const int size = static_cast<int>(even.y.size());
  // How far the progress has come when the pursuit ends.
  const double share_of_work = options.refine ? 0.1 : 1;
  SignalFit fit;
  std::vector<double> centred = even.y;
  fit.mean = remove_mean(centred);

  const std::vector<double> norms = greens_norms(options.op, options.border, size);
  GridSpline spline(centred, options.op, options.border);
  std::vector<int> knots;
  std::vector<double> values(size);
  std::vector<double> correlation(size);
  for (int step = 0; step < options.knots; ++step) {
    report_progress(runtime, share_of_work * step / options.knots);
    for (int j = 0; j < size; ++j) correlation[j] = centred[j] - values[j];
    apply_pseudo_inverse(options.op, options.border, correlation);
    const int knot =
        step == 0 ? first_knot(correlation, norms) : next_knot(correlation, norms, spline);
    knots.insert(std::lower_bound(knots.begin(), knots.end(), knot), knot);
    spline.fit(knots);
    spline.evaluate(values);
  }
  if (options.refine) {
    refine_knots(spline, size, runtime, share_of_work);
    spline.evaluate(values);
  }

  for (double& value : values) value += fit.mean;
  for (const int knot : spline.knots()) {
    fit.knots.x.push_back(even.x[knot]);
    fit.knots.y.push_back(values[knot]);
  }
  fit.curve = {even.x, std::move(values)};
  fit.coefficients = spline.greens_coefficients();
  return fit;
}

}  // namespace stipple::fitting
