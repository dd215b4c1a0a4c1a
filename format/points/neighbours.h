#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "format/points/layer.h"

namespace stipple {

/// The points nearest to a place, the nearest first.
class Neighbours {
 public:
  static constexpr int kMax = 6;

  struct Entry {
    int index = 0;
    std::int64_t distance2 = 0;
  };

  /// Keeps a point if it is among the nearest so far. Of equally near ones, the first offered wins.
  void offer(int index, std::int64_t distance2) {
    if (distance2 >= bound()) return;
    int slot = count_ < kMax ? count_++ : kMax - 1;
    for (; slot > 0 && entries_[slot - 1].distance2 > distance2; --slot) {
      entries_[slot] = entries_[slot - 1];
    }
    entries_[slot] = {index, distance2};
  }

  /// The squared distance that a point must beat.
  [[nodiscard]] std::int64_t bound() const {
    return count_ < kMax ? INT64_MAX : entries_[kMax - 1].distance2;
  }
  [[nodiscard]] std::span<const Entry> entries() const { return std::span(entries_).first(count_); }

 private:
  std::array<Entry, kMax> entries_{};
  int count_ = 0;
};

[[nodiscard]] inline std::int64_t distance2(const Point& a, const Point& b) {
  const std::int64_t dx = a.x - b.x;
  const std::int64_t dy = a.y - b.y;
  return dx * dx + dy * dy;
}

/// Finds each point's neighbours among those before it in raster order, at a bounded cost: only the
/// last two points of each nearby column of the lattice are candidates.
class CausalNeighbours {
 public:
  CausalNeighbours(Size grid, Lattice lattice);

  /// Call it for every point in turn.
  [[nodiscard]] Neighbours next(std::span<const Point> points, int index);

 private:
  struct Seen {
    int index = 0;
    int y = 0;
  };

  Lattice lattice_;
  int width_;
  std::vector<std::array<Seen, 2>> columns_;  // The latest first.
};

}  // namespace stipple
