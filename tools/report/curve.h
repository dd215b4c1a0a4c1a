#pragma once

#include <optional>
#include <span>
#include <vector>

#include "tools/report/results.h"

namespace stipple::report {

/// The quality of a point in decibels; for a similarity s, -10 log10(1 - s).
[[nodiscard]] double decibels(const Point& point, const Metric& metric);

/// Quality against size, through the points that no smaller file equals.
class Curve {
 public:
  struct Knot {
    double log_bytes = 0;
    double decibels = 0;
  };

  Curve(std::span<const Point> points, const Metric& metric);

  /// The lossy ones. Both coordinates rise.
  [[nodiscard]] const std::vector<Knot>& knots() const { return knots_; }

  /// The bytes that this quality takes, with straight lines between the knots. Above the curve it
  /// is the size of the best file, which flatters the curve. Below the curve there is none.
  [[nodiscard]] std::optional<double> bytes_at(double decibels) const;

  /// Along the same lines, or that of the nearer end. The curve must have a knot.
  [[nodiscard]] double decibels_at(double log_bytes) const;

 private:
  std::vector<Knot> knots_;
  std::optional<double> bytes_of_best_;
};

/// Bjontegaard's measure: the geometric mean of the ratio of sizes, over the qualities that both
/// curves span, with monotone cubics between the knots. Nothing if they share no range.
[[nodiscard]] std::optional<double> mean_size_ratio(const Curve& ours, const Curve& theirs);

}  // namespace stipple::report
