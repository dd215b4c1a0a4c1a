#include "format/points/neighbours.h"

#include <algorithm>

#include "codec/base/unroll.h"

namespace stipple {
namespace {

constexpr int kMaxColumnsAway = 48;
constexpr int kMaxRowsAway = 1 << 15;  // Keeps a squared distance within 32 bits.

// A candidate's squared distance above its index, so that one comparison orders them.
using Candidate = std::uint64_t;
constexpr Candidate kNoKey = Candidate{kMaxRowsAway} * kMaxRowsAway << 32U;

}  // namespace

CausalNeighbours::CausalNeighbours(Size grid, Lattice lattice)
    : lattice_(lattice),
      width_(grid.width),
      columns_(lattice.lines(grid).width, {Seen{0, -kMaxRowsAway}, Seen{0, -kMaxRowsAway}}) {}

Neighbours CausalNeighbours::next(std::span<const Point> points, int index) {
  const Point& point = points[index];
  const int own = lattice_.line_at(point.x);
  std::array<Candidate, Neighbours::kMax> best{};
  best.fill(kNoKey);
  // Sorts without branches, which would mostly be mispredicted.
  const auto search = [&](int column) {
    const std::int64_t dx = lattice_.pixel_of(column, width_) - point.x;
    for (const Seen& seen : columns_[column]) {
      const std::int64_t dy = std::min(point.y - seen.y, kMaxRowsAway);
      Candidate key =
          static_cast<Candidate>(dx * dx + dy * dy) << 32U | static_cast<Candidate>(seen.index);
      if (key >= best.back()) return;
      STIPPLE_UNROLL(6)
      for (Candidate& kept : best) {
        const Candidate larger = std::max(kept, key);
        kept ^= key ^ larger;
        key = larger;
      }
    }
  };
  search(own);
  for (int away = 1; away <= kMaxColumnsAway; ++away) {
    const auto dx = static_cast<Candidate>(away) << lattice_.shift();
    if (dx * dx >= best.back() >> 32U) break;
    if (own >= away) search(own - away);
    if (own + away < std::ssize(columns_)) search(own + away);
  }
  columns_[own] = {Seen{index, point.y}, columns_[own][0]};

  Neighbours found;
  for (const Candidate key : best) {
    if (key != kNoKey)
      found.offer(static_cast<int>(key & UINT32_MAX), static_cast<std::int64_t>(key >> 32U));
  }
  if (found.entries().empty() && index > 0)
    found.offer(index - 1, distance2(point, points[index - 1]));
  return found;
}

}  // namespace stipple
