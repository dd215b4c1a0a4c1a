#include "encoder/search/point_index.h"

#include <algorithm>
#include <numeric>

namespace stipple {

PointIndex::PointIndex(Size size, std::span<const Point> points) : entries_(points.size()) {
  // One to four points a bucket.
  while ((points.size() + 1) << (2 * shift_) < size.area()) ++shift_;
  buckets_ = {((size.width - 1) >> shift_) + 1, ((size.height - 1) >> shift_) + 1};
  const auto bucket_of = [&](const Point& point) {
    return (point.y >> shift_) * buckets_.width + (point.x >> shift_);
  };
  starts_.resize(buckets_.area() + 1);
  for (const Point& point : points) ++starts_[bucket_of(point)];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (int index = 0; index < std::ssize(points); ++index) {
    entries_[--starts_[bucket_of(points[index])]] = {points[index].x, points[index].y, index};
  }
}

Neighbours PointIndex::nearest(int x, int y, int except) const {
  const int column = x >> shift_;
  const int row = y >> shift_;
  Neighbours found;
  const auto search = [&](int bucket_row, int first, int last) {
    first = std::max(first, 0);
    last = std::min(last, buckets_.width - 1);
    if (first > last) return;
    const int start = bucket_row * buckets_.width;
    for (int i = starts_[start + first]; i < starts_[start + last + 1]; ++i) {
      const Entry& entry = entries_[i];
      if (entry.index != except) found.offer(entry.index, distance2({x, y}, {entry.x, entry.y}));
    }
  };
  const int side = 1 << shift_;
  const int to_wall = 1 + std::min({x % side, y % side, side - 1 - x % side, side - 1 - y % side});
  search(row, column, column);
  for (int ring = 1; ring < std::max(buckets_.width, buckets_.height); ++ring) {
    const std::int64_t closest = std::int64_t{ring - 1} * side + to_wall;
    if (closest * closest >= found.bound()) break;
    for (int other = std::max(row - ring, 0); other <= std::min(row + ring, buckets_.height - 1);
         ++other) {
      if (std::abs(other - row) == ring) {
        search(other, column - ring, column + ring);
      } else {
        search(other, column - ring, column - ring);
        search(other, column + ring, column + ring);
      }
    }
  }
  return found;
}

}  // namespace stipple
