#include "methods/fit/polyline.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace stipple::fitting {
namespace {

double width(const Signal& signal) { return signal.x.back() - signal.x.front(); }

double grid_point(const Signal& signal, int index, int steps) {
  return index == steps ? signal.x.back() : signal.x.front() + width(signal) * index / steps;
}

}  // namespace

double secant(const Signal& signal, int from, int to) {
  return (signal.y[to] - signal.y[from]) / (signal.x[to] - signal.x[from]);
}

double value_at(const Signal& signal, double x) {
  const auto right =
      std::upper_bound(signal.x.begin() + 1, signal.x.end() - 1, x) - signal.x.begin();
  const double share = (x - signal.x[right - 1]) / (signal.x[right] - signal.x[right - 1]);
  return std::lerp(signal.y[right - 1], signal.y[right], share);
}

std::vector<double> values_at(const Signal& signal, std::span<const double> x) {
  std::vector<double> values;
  values.reserve(x.size());
  for (const double at : x) values.push_back(value_at(signal, at));
  return values;
}

std::vector<double> merged_x(const Signal& a, const Signal& b) {
  std::vector<double> x;
  std::set_union(a.x.begin(), a.x.end(), b.x.begin(), b.x.end(), std::back_inserter(x));
  return x;
}

double area_between(const Signal& a, const Signal& b) {
  const std::vector<double> x = merged_x(a, b);
  double area = 0;
  double before = a.y.front() - b.y.front();
  for (int i = 1; i < std::ssize(x); ++i) {
    const double after = value_at(a, x[i]) - value_at(b, x[i]);
    const double sum = std::abs(before) + std::abs(after);
    // Two triangles where the signals cross, else a trapezium.
    const double height = before * after < 0 ? (before * before + after * after) / sum : sum;
    area += height * (x[i] - x[i - 1]) / 2;
    before = after;
  }
  return area;
}

double unevenness(const Signal& signal) {
  const int steps = static_cast<int>(signal.x.size()) - 1;
  double worst = 0;
  for (int i = 1; i < steps; ++i)
    worst = std::max(worst, std::abs(signal.x[i] - grid_point(signal, i, steps)));
  return worst;
}

bool is_even(const Signal& signal) {
  // Of a step. Rounding x leaves no more than this once a step has two significant digits.
  constexpr double kTolerance = 0.05;
  return unevenness(signal) <=
         kTolerance * width(signal) / static_cast<double>(signal.x.size() - 1);
}

Signal resample_evenly(const Signal& signal) {
  // Two points that nearly coincide must not ask for an endless grid.
  constexpr double kMaxGrowth = 4;
  constexpr double kAlwaysAffordable = 16384;
  double closest = width(signal);
  for (int i = 1; i < std::ssize(signal.x); ++i)
    closest = std::min(closest, signal.x[i] - signal.x[i - 1]);
  const double limit =
      std::max(kMaxGrowth * static_cast<double>(signal.x.size()), kAlwaysAffordable);
  const int steps = static_cast<int>(std::lround(std::min(width(signal) / closest, limit)));
  Signal even;
  for (int i = 0; i <= steps; ++i) even.x.push_back(grid_point(signal, i, steps));
  // Huge x can be too coarse in double precision to tell neighbouring grid points apart.
  even.x.erase(std::unique(even.x.begin(), even.x.end()), even.x.end());
  even.y = values_at(signal, even.x);
  return even;
}

}  // namespace stipple::fitting
