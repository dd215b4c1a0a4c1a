#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

// Region means live on a pyramid of grids. A cell of one grid holds the mean of two by two cells of
// the next finer one, and three details tell how those four differ.

namespace stipple {

/// Left against right, top against bottom, and one diagonal against the other: each is half the
/// difference of the two means.
inline constexpr int kDetails = 3;
using Details = std::array<float, kDetails>;

/// The grid of means above this one. A last odd row or column pairs up with itself.
[[nodiscard]] inline Size grid_above(Size fine) {
  return {(fine.width + 1) / 2, (fine.height + 1) / 2};
}

/// The sizes of a pyramid, from the image's to 1x1.
[[nodiscard]] std::vector<Size> pyramid_sizes(Size image);

/// The details of the cell above pixels (2x, 2y) to (2x + 1, 2y + 1).
[[nodiscard]] inline Details details_at(const Plane& fine, int x, int y) {
  const float* top = fine.row(2 * y) + 2 * x;
  const float* bottom = top + fine.stride();
  const float falling = top[0] - bottom[1];
  const float rising = top[1] - bottom[0];
  return {0.25F * (falling - rising), 0.25F * (falling + rising),
          0.25F * ((top[0] + bottom[1]) - (top[1] + bottom[0]))};
}

/// Sets those four pixels.
inline void put_cell(float mean, const Details& details, Plane& fine, int x, int y) {
  float* top = fine.row(2 * y) + 2 * x;
  float* bottom = top + fine.stride();
  top[0] = (mean + details[1]) + (details[0] + details[2]);
  top[1] = (mean + details[1]) - (details[0] + details[2]);
  bottom[0] = (mean - details[1]) + (details[0] - details[2]);
  bottom[1] = (mean - details[1]) - (details[0] - details[2]);
}

/// Continues a plane two samples into its border, as in a mirror. Kernels outside this folder need
/// clear_border() before they may have it.
void mirror_border(Plane& plane);
void clear_border(Plane& plane);
/// The part of mirror_border() that belongs to a band of two rows or more.
void mirror_border(Plane& plane, int top, int bottom);

/// The means of a plane that has a mirrored border, with such a border.
[[nodiscard]] Plane means_of(const Plane& fine, ThreadPool& pool);

/// A plane and all grids above it, with mirrored borders.
[[nodiscard]] Planes pyramid_of(Plane plane, ThreadPool& pool);
/// The plane again.
[[nodiscard]] Plane base_of(Planes pyramid);

/// The coefficients of one grid's details, limited to a byte, in a border of zeros one cell wide.
/// Whole vectors of cells may be read from any row.
class CoefficientGrid {
 public:
  /// The last is the sum of the others' magnitudes.
  using Cell = std::array<std::int8_t, kDetails + 1>;
  static constexpr int kLimit = 40;

  CoefficientGrid() = default;
  explicit CoefficientGrid(Size size)
      : stride_(size.width + 2), cells_(Size{size.width + 2, size.height + 2}.area() + kMaxLanes) {}

  /// For reading only: all its rows are the same zeros.
  static CoefficientGrid of_zeros(Size size) {
    CoefficientGrid grid({size.width, 0});
    grid.stride_ = 0;
    return grid;
  }

  [[nodiscard]] Cell* row(int y) { return &cells_[(y + 1) * stride_ + 1]; }
  [[nodiscard]] const Cell* row(int y) const { return &cells_[(y + 1) * stride_ + 1]; }

  [[nodiscard]] int magnitude(int x, int y) const { return row(y)[x][kDetails]; }
  /// The sum of the magnitudes of a cell's four neighbours.
  [[nodiscard]] int magnitude_around(int x, int y) const {
    return magnitude(x - 1, y) + magnitude(x + 1, y) + magnitude(x, y - 1) + magnitude(x, y + 1);
  }

 private:
  std::ptrdiff_t stride_ = 0;
  std::vector<Cell> cells_;
};

}  // namespace stipple
