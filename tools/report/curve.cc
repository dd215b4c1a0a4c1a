#include "tools/report/curve.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace stipple::report {
namespace {

using Knot = Curve::Knot;
using Knots = std::span<const Knot>;

// The coordinate `to` where the coordinate `from` has this value.
double along_lines(Knots knots, double Knot::*from, double value, double Knot::*to) {
  const auto after =
      std::partition_point(knots.begin(), knots.end(), [&](Knot k) { return k.*from < value; });
  if (after == knots.begin()) return knots.front().*to;
  if (after == knots.end()) return knots.back().*to;
  const Knot low = after[-1];
  const Knot high = *after;
  return std::lerp(low.*to, high.*to, (value - low.*from) / (high.*from - low.*from));
}

struct Chord {
  double width = 0;
  double slope = 0;
};

Chord chord_after(Knots knots, std::size_t i) {
  const double width = knots[i + 1].decibels - knots[i].decibels;
  return {width, (knots[i + 1].log_bytes - knots[i].log_bytes) / width};
}

// Of the piecewise cubic Hermite interpolant (PCHIP) of log bytes over quality.
double slope_at(Knots knots, std::size_t i) {
  if (knots.size() == 2) return chord_after(knots, 0).slope;
  if (i == 0 || i + 1 == knots.size()) {
    const Chord near = chord_after(knots, i == 0 ? 0 : i - 1);
    const Chord far = chord_after(knots, i == 0 ? 1 : i - 2);
    const double share = near.width / (near.width + far.width);
    return std::max(0.0, near.slope + share * (near.slope - far.slope));
  }
  const Chord left = chord_after(knots, i - 1);
  const Chord right = chord_after(knots, i);
  const double left_weight = left.width + 2 * right.width;
  const double right_weight = 2 * left.width + right.width;
  return (left_weight + right_weight) / (left_weight / left.slope + right_weight / right.slope);
}

// The integral of that interpolant from its first knot to this quality.
double area_up_to(Knots knots, double decibels) {
  double area = 0;
  for (std::size_t i = 0; i + 1 < knots.size(); ++i) {
    const auto [width, slope] = chord_after(knots, i);
    const double first = slope_at(knots, i);
    const double last = slope_at(knots, i + 1);
    const double square = (3 * slope - 2 * first - last) / width;
    const double cube = (first + last - 2 * slope) / (width * width);
    const double x = std::clamp(decibels - knots[i].decibels, 0.0, width);
    area += x * (knots[i].log_bytes + x * (first / 2 + x * (square / 3 + x * cube / 4)));
  }
  return area;
}

}  // namespace

double decibels(const Point& point, const Metric& metric) {
  if (metric.value == &Point::psnr || std::isinf(point.psnr)) return point.psnr;
  // Rounding can take the similarity of nearly equal images to 1.
  return -10 *
         std::log10(std::max(1 - point.*metric.value, std::numeric_limits<double>::epsilon()));
}

Curve::Curve(std::span<const Point> points, const Metric& metric) {
  std::vector<std::pair<std::uint64_t, double>> by_size;
  for (const Point& point : points) by_size.emplace_back(point.bytes, -decibels(point, metric));
  std::sort(by_size.begin(), by_size.end());
  double best = -std::numeric_limits<double>::infinity();
  for (const auto& [bytes, negated] : by_size) {
    if (-negated <= best) continue;
    best = -negated;
    bytes_of_best_ = static_cast<double>(bytes);
    if (std::isfinite(best)) knots_.push_back({std::log(*bytes_of_best_), best});
  }
}

std::optional<double> Curve::bytes_at(double decibels) const {
  if (knots_.empty() || decibels > knots_.back().decibels) return bytes_of_best_;
  if (decibels < knots_.front().decibels) return std::nullopt;
  return std::exp(along_lines(knots_, &Knot::decibels, decibels, &Knot::log_bytes));
}

double Curve::decibels_at(double log_bytes) const {
  return along_lines(knots_, &Knot::log_bytes, log_bytes, &Knot::decibels);
}

std::optional<double> mean_size_ratio(const Curve& ours, const Curve& theirs) {
  if (ours.knots().empty() || theirs.knots().empty()) return std::nullopt;
  const double low = std::max(ours.knots().front().decibels, theirs.knots().front().decibels);
  const double high = std::min(ours.knots().back().decibels, theirs.knots().back().decibels);
  if (low >= high) return std::nullopt;
  const auto area = [&](Knots knots) { return area_up_to(knots, high) - area_up_to(knots, low); };
  return std::exp((area(ours.knots()) - area(theirs.knots())) / (high - low));
}

}  // namespace stipple::report
