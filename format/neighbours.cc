#include "format/neighbours.h"

namespace stipple {
namespace {
constexpr int kNone = -1;
constexpr int kMaxColumnsAway = 48;
}  // namespace

CausalNeighbours::CausalNeighbours(Size grid, Lattice lattice)
    : lattice_(lattice), columns_(lattice.lines(grid).width, {kNone, kNone}) {}

Neighbours CausalNeighbours::next(std::span<const Point> points, int index) {
  const Point& point = points[index];
  const int own = lattice_.line_at(point.x);
  Neighbours found;
  const auto search = [&](int column) {
    if (column < 0 || column >= std::ssize(columns_)) return;
    for (const int other : columns_[column]) {
      if (other != kNone) found.offer(other, distance2(point, points[other]));
    }
  };
  search(own);
  for (int away = 1; away <= kMaxColumnsAway; ++away) {
    const std::int64_t dx = away << lattice_.shift();
    if (dx * dx >= found.bound()) break;
    search(own - away);
    search(own + away);
  }
  if (found.entries().empty() && index > 0)
    found.offer(index - 1, distance2(point, points[index - 1]));
  columns_[own] = {index, columns_[own][0]};
  return found;
}

}  // namespace stipple
