#include "codec/pde/multigrid/links.h"

#include <algorithm>
#include <cstdlib>

namespace stipple {
namespace {

bool inside(Size size, int x, int y) {
  return x >= 0 && x < size.width && y >= 0 && y < size.height;
}

int neighbours(Size size, int x, int y) {
  return std::min(x, 1) + std::min(y, 1) + std::min(size.width - 1 - x, 1) +
         std::min(size.height - 1 - y, 1);
}

template <class Weight>
Links tabulate(Size size, const std::vector<Offset>& offsets, Planes& tables,
               const Weight& weight) {
  const Size table{size.width, std::min(size.height, Links::kTableRows)};
  tables = make_planes(table, static_cast<int>(offsets.size()));
  Links links(size);
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const Offset offset = offsets[i];
    for (int y = 0; y < table.height; ++y) {
      for (int x = 0; x < table.width; ++x) {
        if (!inside(table, x + offset.dx, y + offset.dy)) continue;
        tables[i].at(x, y) = static_cast<float>(weight(table, x, y, offset));
      }
    }
    links.add(offset, tables[i]);
  }
  return links;
}

}  // namespace

Links::Links(Stencil& stencil) : size_(stencil.size()) {
  add({1, 0}, stencil.weights(Stencil::kEast));
  add({-1, 1}, stencil.weights(Stencil::kSouthWest));
  add({0, 1}, stencil.weights(Stencil::kSouth));
  add({1, 1}, stencil.weights(Stencil::kSouthEast));
}

const float* Links::row(const Link& link, int y) const {
  const Plane& weights = *link.weights;
  if (y < 0 || y >= size_.height) return weights.row(-1);
  const int skipped = size_.height - weights.height();
  return weights.row(y - std::clamp(y - kTableRows / 2, 0, skipped));
}

Links laplace_links(Size size, Planes& tables) {
  return tabulate(size, {{1, 0}, {0, 1}}, tables, [](Size, int, int, Offset) { return 1; });
}

Links biharmonic_links(Size size, Planes& tables) {
  const auto weight = [](Size table, int x, int y, Offset offset) {
    if (std::abs(offset.dx) + offset.dy == 1) {
      return neighbours(table, x, y) + neighbours(table, x + offset.dx, y + offset.dy);
    }
    // Minus the number of paths of two steps.
    return offset.dx != 0 && offset.dy != 0 ? -2 : -1;
  };
  return tabulate(size, {{1, 0}, {2, 0}, {-1, 1}, {0, 1}, {1, 1}, {0, 2}}, tables, weight);
}

}  // namespace stipple
