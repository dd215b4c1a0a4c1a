#pragma once

#include <vector>

#include "encoder/input/source.h"

namespace stipple {

/// Where planes have detail, and at which scale: what each grid of a pyramid adds to the
/// interpolation of the next coarser one. It predicts, without a search, where points will pay.
class DetailMap {
 public:
  DetailMap(const Planes& planes, ThreadPool& pool);

  struct Forecast {
    double points = 0;
    double squared_error = 0;
  };
  /// What keeping the details whose squared error exceeds `threshold` would take and leave.
  [[nodiscard]] Forecast forecast(double threshold) const;

  /// A point near each of those details, in raster order and without levels.
  [[nodiscard]] std::vector<Point> points(double threshold, Lattice lattice) const;

 private:
  Size size_;
  Planes energies_;  // For each grid: a detail's square times the pixels that its node covers.
  std::vector<Forecast> histogram_;
};

}  // namespace stipple
