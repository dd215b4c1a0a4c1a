#include "methods/inpaint/spline/spline_kernels.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/inpaint/spline/spline_kernels.cc"
#include <hwy/foreach_target.h>

#include "methods/inpaint/spline/variation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// Stores the sum of term(k, column) over first <= k < end in one row of a strip.
template <class Summand>
HWY_INLINE void sum_row(int first, int end, float* out, const Summand& term) {
  constexpr int kLanes = hn::MaxLanes(FloatTag());
  std::array<Floats, kMaxLanes / kLanes> sums;
  sums.fill(splat(0));
  for (int k = first; k < end; ++k) {
    STIPPLE_UNROLL(4)
    for (int i = 0; i < kMaxLanes / kLanes; ++i) sums[i] = sums[i] + term(k, i * kLanes);
  }
  STIPPLE_UNROLL(4)
  for (int i = 0; i < kMaxLanes; i += kLanes) store(sums[i / kLanes], out + i);
}

void band_strip(const Strip& strip, const Plane& diagonals, Along along, const Plane& in,
                Plane& out) {
  const int radius = diagonals.height() / 2;
  for (int y = strip.top; y < strip.bottom; ++y) {
    float* sums = out.row(y) + strip.left;
    if (along == Along::rows) {
      sum_row(-radius, radius + 1, sums, [&](int k, int x) HWY_ATTR {
        return load(diagonals.row(radius + k) + strip.left + x) *
               load(in.row(y) + strip.left + x + k);
      });
    } else {
      const int end = std::min(radius + 1, in.height() - y);
      sum_row(-std::min(radius, y), end, sums, [&](int k, int x) HWY_ATTR {
        return splat(diagonals.at(y, radius + k)) * load(in.row(y + k) + strip.left + x);
      });
    }
  }
}

// Walks down one vector of columns. The gradient is separable: each row of coefficients is taken to
// the nodes' abscissae once, and serves kOrder rows of cells. The transpose runs the other way.
template <int kOrder>
class CellColumn {
 public:
  HWY_INLINE CellColumn(const SplineCells& cells, int x) : cells_(cells), x_(x) {
    for (int node = 0; node < kNodes; ++node) {
      weights_[node] = load(cells.horizontal.weights.row(node) + x);
      for (int k = 0; k < kOrder; ++k) {
        basis_[k][node] = {load(cells.horizontal.slopes.row(node * kOrder + k) + x),
                           load(cells.horizontal.values.row(node * kOrder + k) + x)};
      }
    }
  }

  HWY_INLINE void read_row(int y) {
    const float* row = cells_.coefficients.row(y) + x_;
    out(y) = zeros();
    Row sums = zeros();
    STIPPLE_UNROLL(5)
    for (int k = 0; k < kOrder; ++k) add_scaled(load(row + k), load(row + k), basis_[k], sums);
    in(y) = sums;
  }

  // Needs rows y to y + kOrder - 1.
  HWY_INLINE void ascend(int y, Variation::DualStep step, float* duals) {
    const SplineAxis& vertical = cells_.vertical;
    const auto add_weighted = [&](int node, int k, const Row& row, Row& sums) HWY_ATTR {
      add_scaled(splat(vertical.values.at(y, node * kOrder + k)),
                 splat(vertical.slopes.at(y, node * kOrder + k)), row, sums);
    };
    // Three separate loops, so that the square roots of all nodes overlap.
    std::array<Row, kNodes> nodes;
    for (int node = 0; node < kNodes; ++node) {
      Row gradients = zeros();
      STIPPLE_UNROLL(5)
      for (int k = 0; k < kOrder; ++k) add_weighted(node, k, in(y + k), gradients);
      nodes[node] = gradients;
    }
    const Floats size = splat(step.size) * load(cells_.counted.row(y) + x_);
    for (int node = 0; node < kNodes; ++node) {
      STIPPLE_UNROLL(3)
      for (int column = 0; column < kNodes; ++column, duals += std::ptrdiff_t{2} * kMaxLanes) {
        Pair& pair = nodes[node][column];
        const Pair dual = step_dual({size * pair.x, size * pair.y}, splat(step.relaxation), duals,
                                    duals + kMaxLanes);
        const Floats weight = splat(vertical.weights.at(y, node)) * weights_[column];
        pair = {weight * dual.x, weight * dual.y};
      }
    }
    for (int k = 0; k < kOrder; ++k) {
      Row sums = out(y + k);
      STIPPLE_UNROLL(3)
      for (int node = 0; node < kNodes; ++node) add_weighted(node, k, nodes[node], sums);
      out(y + k) = sums;
    }
  }

  // Needs every cell that uses row y.
  HWY_INLINE void write_row(int y) {
    for (int k = 0; k < kOrder; ++k) {
      Floats force = splat(0);
      STIPPLE_UNROLL(3)
      for (int node = 0; node < kNodes; ++node) {
        force = force + (basis_[k][node].x * out(y)[node].x + basis_[k][node].y * out(y)[node].y);
      }
      store(force, cells_.forces[k].row(y) + x_);
    }
  }

 private:
  static constexpr int kNodes = quadrature_nodes(kOrder);
  static constexpr unsigned kRing = 8;
  static_assert(kOrder <= kRing);

  // For each abscissa, what belongs to the derivative in x and to that in y.
  using Row = std::array<Pair, kNodes>;

  static HWY_INLINE Row zeros() {
    Row row;
    STIPPLE_UNROLL(3)
    for (Pair& pair : row) pair = {splat(0), splat(0)};
    return row;
  }

  static HWY_INLINE void add_scaled(Floats x, Floats y, const Row& row, Row& sums) {
    STIPPLE_UNROLL(3)
    for (int i = 0; i < kNodes; ++i) sums[i] = {sums[i].x + x * row[i].x, sums[i].y + y * row[i].y};
  }

  HWY_INLINE Row& in(unsigned y) { return in_[y % kRing]; }
  HWY_INLINE Row& out(unsigned y) { return out_[y % kRing]; }

  std::array<Row, kRing> in_{};
  std::array<Row, kRing> out_{};
  std::array<Row, kOrder> basis_{};
  std::array<Floats, kNodes> weights_{};
  const SplineCells& cells_;
  int x_;
};

template <int kOrder>
void ascend_order(const SplineCells& cells, const Strip& strip, Variation::DualStep step,
                  float* duals) {
  if constexpr (kOrder > SplineParameters::kMinOrder) {
    if (cells.horizontal.order < kOrder) return ascend_order<kOrder - 1>(cells, strip, step, duals);
  }
  constexpr std::size_t kDualsPerRow = dual_count({0, 0, kOrder}, kOrder);
  for (int lane = 0; lane < kMaxLanes; lane += lanes()) {
    CellColumn<kOrder> column(cells, strip.left + lane);
    for (int y = strip.top - kOrder + 1; y < strip.bottom; ++y) {
      if (y + kOrder <= strip.bottom) {
        column.read_row(y + kOrder - 1);
        if (y >= strip.top) column.ascend(y, step, duals + (y - strip.top) * kDualsPerRow + lane);
      }
      if (y >= strip.top) column.write_row(y);
    }
  }
}

void ascend_strip(const SplineCells& cells, const Strip& strip, Variation::DualStep step,
                  float* duals) {
  ascend_order<SplineParameters::kMaxOrder>(cells, strip, step, duals);
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void apply_band(const Region& region, const Plane& diagonals, Along along, const Plane& in,
                Plane& out, ThreadPool& pool) {
  region.for_each(pool, [&](const Strip& strip) {
    STIPPLE_DISPATCH(band_strip)(strip, diagonals, along, in, out);
  });
}

void ascend_cells(const SplineCells& cells, const Strip& strip, Variation::DualStep step,
                  float* duals) {
  STIPPLE_DISPATCH(ascend_strip)(cells, strip, step, duals);
}

}  // namespace stipple
#endif
