#include "methods/fit/least_area.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "methods/fit/normal_equations.h"
#include "methods/fit/polyline.h"

namespace stipple::fitting {
namespace {

/// A point of the midpoint rule for the area.
struct Node {
  /// It lies `share` of the way from this knot to the next.
  int knot;
  double share;
  /// As a share of the whole signal's.
  double width;
  /// The signal less the given spline.
  double gap;
};

std::vector<Node> quadrature(const Signal& signal, const Signal& knots) {
  // Enough to place the two crossings of signal and spline between each pair of knots.
  constexpr double kNodesPerInterval = 64;
  const std::vector<double> x = merged_x(signal, knots);
  std::vector<Node> nodes;
  int knot = 0;
  for (int i = 1; i < std::ssize(x); ++i) {
    if (x[i] > knots.x[knot + 1]) ++knot;
    const double interval = knots.x[knot + 1] - knots.x[knot];
    const int parts = static_cast<int>(std::ceil(kNodesPerInterval * (x[i] - x[i - 1]) / interval));
    const double width = (x[i] - x[i - 1]) / parts;
    for (int part = 0; part < parts; ++part) {
      const double at = x[i - 1] + (part + 0.5) * width;
      nodes.push_back({knot, (at - knots.x[knot]) / interval, width / (x.back() - x.front()),
                       value_at(signal, at) - value_at(knots, at)});
    }
  }
  return nodes;
}

}  // namespace

// The paper solves a linear program. Iteratively reweighted least squares has the same minimum, and
// each of its rounds is one tridiagonal system.
Signal least_area_values(const Signal& signal, const Signal& knots) {
  constexpr int kRounds = 100;
  // Errors below a floor weigh as if they were at it. It starts at the mean error and shrinks by
  // this factor each round, to 3e-5 of it; a low floor at once would pin the spline where it is.
  constexpr double kFloorDecay = 0.9;
  const double area = area_between(signal, knots);
  if (area == 0) return knots;
  const std::vector<Node> nodes = quadrature(signal, knots);
  const int count = static_cast<int>(knots.x.size());
  std::vector<double> change(count);
  double floor = area / (signal.x.back() - signal.x.front());
  for (int round = 0; round < kRounds; ++round, floor *= kFloorDecay) {
    NormalEquations equations(count, 1);
    for (const Node& node : nodes) {
      const int k = node.knot;
      const double rest = 1 - node.share;
      const double error = std::abs(rest * change[k] + node.share * change[k + 1] - node.gap);
      const double weight = node.width * floor / std::max(error, floor);
      equations.add(k, k, weight * rest * rest);
      equations.add(k + 1, k, weight * rest * node.share);
      equations.add(k + 1, k + 1, weight * node.share * node.share);
      equations.add_right(k, weight * rest * node.gap);
      equations.add_right(k + 1, weight * node.share * node.gap);
    }
    change = equations.solve();
  }
  Signal fitted = knots;
  for (int k = 0; k < count; ++k) fitted.y[k] += change[k];
  return area_between(signal, fitted) < area ? fitted : knots;
}

}  // namespace stipple::fitting
