#include "decoder/means/grid.h"

#include <algorithm>

#include "decoder/means/rows.h"

namespace stipple {

std::vector<Size> pyramid_sizes(Size image) {
  std::vector<Size> sizes{image};
  while (sizes.back().area() > 1) sizes.push_back(grid_above(sizes.back()));
  return sizes;
}

void mirror_border(Plane& plane) { mirror_border(plane, 0, plane.height()); }

void mirror_border(Plane& plane, int top, int bottom) {
  const auto [width, height] = plane.size();
  for (int y = top; y < bottom; ++y) {
    float* row = plane.row(y);
    for (int away = 0; away < Plane::kHaloRows; ++away) {
      row[-1 - away] = row[away];
      row[width + away] = row[width - 1 - away];
    }
  }
  const auto copy_row = [&](int from, int to) {
    std::copy_n(plane.row(from) - Plane::kHaloRows, plane.width() + 2 * Plane::kHaloRows,
                plane.row(to) - Plane::kHaloRows);
  };
  for (int away = 0; away < Plane::kHaloRows; ++away) {
    if (top == 0) copy_row(away, -1 - away);
    if (bottom == height) copy_row(height - 1 - away, height + away);
  }
}

void clear_border(Plane& plane) {
  const auto [width, height] = plane.size();
  for (int y = -Plane::kHaloRows; y < height + Plane::kHaloRows; ++y) {
    float* row = plane.row(y);
    std::fill(row - Plane::kHaloRows, row + (y < 0 || y >= height ? width : 0), 0.0F);
    clear_tail(row, width);
  }
}

Plane means_of(const Plane& fine, ThreadPool& pool) {
  Plane means(grid_above(fine.size()), pool);
  pool.for_bands(means.size(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) {
      average_row(fine, y, means.width(), means.row(y));
      clear_tail(means.row(y), means.width());
    }
  });
  mirror_border(means);
  return means;
}

Planes pyramid_of(Plane plane, ThreadPool& pool) {
  Planes pyramid;
  mirror_border(pyramid.emplace_back(std::move(plane)));
  while (pyramid.back().size().area() > 1) pyramid.push_back(means_of(pyramid.back(), pool));
  return pyramid;
}

Plane base_of(Planes pyramid) {
  clear_border(pyramid[0]);
  return std::move(pyramid[0]);
}

}  // namespace stipple
