#include "methods/fit/free_knots.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include <utility>
#include <vector>

#include "methods/fit/polyline.h"

namespace stipple::fitting {
namespace {

// Both algorithms move a knot by looking at its neighbours, so from a poor start they need about
// count² sweeps. This start is the optimum for many knots: a density proportional to the cube root
// of the second derivative. It returns indices of corners.
std::vector<int> spread_by_curvature(const Signal& convex, int count) {
  const int last = static_cast<int>(convex.x.size()) - 1;
  std::vector<double> mass(last + 1);
  double total = 0;
  for (int i = 1; i < last; ++i) {
    const double width = (convex.x[i + 1] - convex.x[i - 1]) / 2;
    const double own =
        std::cbrt((secant(convex, i, i + 1) - secant(convex, i - 1, i)) * width * width);
    mass[i] = total + own / 2;
    total += own;
  }
  mass[last] = total;
  std::vector<int> knots(count);
  for (int k = 1; k < count; ++k) {
    const auto wanted = std::ranges::lower_bound(mass, total * k / (count - 1)) - mass.begin();
    knots[k] = std::clamp(static_cast<int>(wanted), knots[k - 1] + 1, last - (count - 1 - k));
  }
  knots.back() = last;
  return knots;
}

// The corner between two others at which the slope passes that of their secant.
int tangent_corner(const Signal& convex, int left, int right) {
  const double slope = secant(convex, left, right);
  int low = left + 1;
  int high = right - 1;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (secant(convex, middle, middle + 1) < slope) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// With a knot on every corner the fit is exact, and spare knots just halve the widest intervals.
Signal with_spare_knots(const Signal& convex, int count) {
  std::priority_queue<std::pair<double, double>> widths_and_starts;
  for (int i = 1; i < std::ssize(convex.x); ++i)
    widths_and_starts.emplace(convex.x[i] - convex.x[i - 1], convex.x[i - 1]);
  std::vector<double> x = convex.x;
  while (std::ssize(x) < count) {
    const auto [width, start] = widths_and_starts.top();
    widths_and_starts.pop();
    x.push_back(start + width / 2);
    widths_and_starts.emplace(width / 2, start);
    widths_and_starts.emplace(width / 2, x.back());
  }
  std::ranges::sort(x);
  return {x, values_at(convex, x)};
}

// Far more than a few dozen knots need to settle; more knots start nearly at their optimum.
int sweep_limit(int count) {
  constexpr int kKnotMoves = 2'000'000;
  constexpr int kFewestSweeps = 50;
  return std::max(kKnotMoves / count, kFewestSweeps);
}

/// The best straight line in the L1 sense on an interval: it meets the signal at 1/4 and 3/4.
class QuarterLine {
 public:
  QuarterLine(const Signal& convex, double left, double right)
      : first_(std::lerp(left, right, 0.25)),
        second_(std::lerp(left, right, 0.75)),
        height_(value_at(convex, first_)),
        slope_((value_at(convex, second_) - height_) / (second_ - first_)) {}

  [[nodiscard]] double at(double x) const { return height_ + slope_ * (x - first_); }

  /// Where it meets the next interval's line, or `knot`, their common end, if they are parallel.
  [[nodiscard]] double meeting(const QuarterLine& next, double knot) const {
    if (next.slope_ <= slope_) return knot;
    // Convexity puts it between the nearest quarter points; the clamp is against rounding.
    return std::clamp(knot + (at(knot) - next.at(knot)) / (next.slope_ - slope_), second_,
                      next.first_);
  }

 private:
  double first_;
  double second_;
  double height_;
  double slope_;
};

std::vector<QuarterLine> quarter_lines(const Signal& convex, const std::vector<double>& knots) {
  std::vector<QuarterLine> lines;
  lines.reserve(knots.size());
  for (int i = 1; i < std::ssize(knots); ++i) lines.emplace_back(convex, knots[i - 1], knots[i]);
  return lines;
}

}  // namespace

Signal interpolating_knots(const Signal& convex, int count) {
  if (count >= std::ssize(convex.x)) return with_spare_knots(convex, count);
  std::vector<int> corners = spread_by_curvature(convex, count);
  std::vector<int> before;
  for (int sweep = 0; sweep < sweep_limit(count) && corners != before; ++sweep) {
    before = corners;
    for (const int first : {2, 1}) {
      for (int k = first; k < count - 1; k += 2)
        corners[k] = tangent_corner(convex, corners[k - 1], corners[k + 1]);
    }
  }
  Signal knots;
  for (const int corner : corners) {
    knots.x.push_back(convex.x[corner]);
    knots.y.push_back(convex.y[corner]);
  }
  return knots;
}

Signal hamideh_knots(const Signal& convex, int count) {
  // Of the distance between a knot's neighbours.
  constexpr double kSettled = 1e-9;
  Signal knots = interpolating_knots(convex, count);
  if (count >= std::ssize(convex.x)) return knots;
  std::vector<double>& x = knots.x;
  std::vector<QuarterLine> lines = quarter_lines(convex, x);
  bool moving = true;
  for (int sweep = 0; sweep < sweep_limit(count) && moving; ++sweep) {
    moving = false;
    for (int k = 1; k < count - 1; ++k) {
      const double meeting = lines[k - 1].meeting(lines[k], x[k]);
      if (std::abs(meeting - x[k]) > kSettled * (x[k + 1] - x[k - 1])) moving = true;
      x[k] = meeting;
    }
    lines = quarter_lines(convex, x);
  }
  for (int k = 0; k < count; ++k) {
    knots.y[k] =
        std::midpoint(lines[std::max(k - 1, 0)].at(x[k]), lines[std::min(k, count - 2)].at(x[k]));
  }
  return knots;
}

}  // namespace stipple::fitting
