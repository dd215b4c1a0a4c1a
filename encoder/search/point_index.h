#pragma once

#include <span>
#include <vector>

#include "format/points/layer.h"
#include "format/points/neighbours.h"

namespace stipple {

/// Finds the points nearest to a place. It copies their positions, so it goes stale as they move.
class PointIndex {
 public:
  PointIndex() = default;
  PointIndex(Size size, std::span<const Point> points);

  /// `except` is the index of a point to pass over, or -1.
  [[nodiscard]] Neighbours nearest(int x, int y, int except) const;

 private:
  struct Entry {
    int x = 0;
    int y = 0;
    int index = 0;
  };

  int shift_ = 0;  // log2 of a bucket's side.
  Size buckets_;
  std::vector<int> starts_;  // Of each bucket in entries_, and the end.
  std::vector<Entry> entries_;
};

}  // namespace stipple
