#include "methods/fit/convexity.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>
#include <span>
#include <sstream>

#include "methods/fit/polyline.h"
#include "stipple/error.h"

namespace stipple::fitting {
namespace {

double largest_magnitude(std::span<const double> values) {
  const auto [low, high] = std::ranges::minmax(values);
  return std::max(-low, high);
}

int significant_digits(double value) {
  std::array<char, 32> text = {};
  char* end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  return static_cast<int>(std::count_if(text.data(), std::find(text.data(), end, 'e'),
                                        [](char c) { return c >= '0' && c <= '9'; }));
}

// The unit of the last decimal digit that the values were saved with. Values with many digits may
// still have passed through single precision.
double rounding_step(std::span<const double> values) {
  const double largest = largest_magnitude(values);
  if (largest == 0) return 0;
  int digits = 1;
  for (const double value : values) digits = std::max(digits, significant_digits(value));
  return std::max(std::pow(10.0, std::floor(std::log10(largest)) + 1 - digits),
                  largest * std::numeric_limits<float>::epsilon());
}

// A dent this small is the error of the arithmetic itself.
double arithmetic_noise(const Signal& signal) {
  constexpr double kRoundings = 8;
  return kRoundings * std::numeric_limits<double>::epsilon() * largest_magnitude(signal.y);
}

Signal lower_hull(const Signal& signal) {
  const double noise = arithmetic_noise(signal);
  std::vector<int> corners;
  const auto is_corner = [&](int before, int middle, int after) {
    const double dip = (secant(signal, before, after) - secant(signal, before, middle)) *
                       (signal.x[middle] - signal.x[before]);
    return dip > noise;
  };
  for (int i = 0; i < std::ssize(signal.x); ++i) {
    while (corners.size() > 1 && !is_corner(corners[corners.size() - 2], corners.back(), i))
      corners.pop_back();
    corners.push_back(i);
  }
  Signal hull;
  for (const int i : corners) {
    hull.x.push_back(signal.x[i]);
    hull.y.push_back(signal.y[i]);
  }
  return hull;
}

// The sample highest above the hull, of those that rounding cannot have put there.
std::optional<int> worst_bump(const Signal& signal, const Signal& hull) {
  // Of the signal's height. Without this limit, small whole numbers would always pass as rounded.
  constexpr double kMostRounding = 0.02;
  const auto [low, high] = std::ranges::minmax(signal.y);
  const double y_step = rounding_step(signal.y);
  const double x_step = is_even(signal) ? 2 * unevenness(signal) : rounding_step(signal.x);
  std::optional<int> worst;
  double worst_height = arithmetic_noise(signal);
  int edge = 0;
  for (int i = 0; i < std::ssize(signal.x); ++i) {
    if (signal.x[i] > hull.x[edge + 1]) ++edge;
    const double rounding = y_step + x_step * std::abs(secant(hull, edge, edge + 1));
    const double height = signal.y[i] - value_at(hull, signal.x[i]);
    const double excess = height - std::min(rounding, kMostRounding * (high - low));
    if (excess > worst_height) {
      worst = i;
      worst_height = excess;
    }
  }
  return worst;
}

bool is_concave(Signal signal) {
  for (double& y : signal.y) y = -y;
  return !worst_bump(signal, lower_hull(signal));
}

}  // namespace

Signal convex_corners(const Signal& signal) {
  Signal hull = lower_hull(signal);
  const std::optional<int> bump = worst_bump(signal, hull);
  if (!bump) return hull;
  std::ostringstream message;
  message << "the signal is not convex";
  if (is_concave(signal)) {
    message << " but concave; negate it, or use the method omp, which fits any signal";
  } else {
    const double x = signal.x[*bump];
    message << ": at x = " << x << " it is " << signal.y[*bump] - value_at(hull, x)
            << " above a chord; use the method omp, which fits any signal";
  }
  throw Error(ErrorCode::invalid_argument, message.str());
}

}  // namespace stipple::fitting
