#include "codec/pde/anisotropy.h"

#include <array>
#include <utility>

#include "codec/pde/blur.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/anisotropy.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

void structure_band(const Plane& u, Accumulate how, Structure& structure, int top, int bottom) {
  const int cells = u.width() + 1;
  const int last = u.width() - 1;
  const Floats half = splat(0.5F);
  for (int y = top; y < bottom; ++y) {
    const float* above = u.row(std::max(y - 1, 0));
    const float* below = u.row(std::min(y, u.height() - 1));
    float* stretch = structure.stretch.row(y);
    float* shear = structure.shear.row(y);
    const float* old_stretch = how == Accumulate::add ? stretch : structure.stretch.row(-1);
    const float* old_shear = how == Accumulate::add ? shear : structure.shear.row(-1);
    // In the outermost cells the mirror leaves only a vertical gradient.
    const float left = old_stretch[0] - (below[0] - above[0]) * (below[0] - above[0]);
    const float right =
        old_stretch[cells - 1] - (below[last] - above[last]) * (below[last] - above[last]);
    for (int x = 0; x < cells; x += lanes()) {
      const Floats falling = load(below + x) - load(above + x - 1);
      const Floats rising = load(above + x) - load(below + x - 1);
      store(load(old_stretch + x) + falling * rising, stretch + x);
      store(load(old_shear + x) + half * (falling * falling - rising * rising), shear + x);
    }
    stretch[0] = left;
    stretch[cells - 1] = right;
    shear[0] = shear[cells - 1] = 0;
    clear_tail(stretch, cells);
    clear_tail(shear, cells);
  }
}

// What one row of cells gives to each of its two level links, two upright links and diagonals.
struct CellRow {
  float* level;
  float* upright;
  float* falling;
  float* rising;
};

// With `diagonals` 0, for cells on the border, everything runs through the axial links.
HWY_INLINE void weigh_cells(Floats stretch, Floats shear, float contrast, Floats diagonals,
                            Floats conductance, const CellRow& out, int x) {
  const Floats half = splat(0.5F);
  const Floats contrast2 = splat(contrast * contrast);
  const Floats length = hn::Sqrt(stretch * stretch + shear * shear);
  // (1 - diffusivity) / length, in a form that stays finite where the image is flat.
  const Floats scale = splat(0.25F) * conductance / (contrast2 + length);
  // Half of the tensor D: its diagonal is mean -/+ spread, and `mixed` lies off it.
  const Floats mean = half * conductance - scale * length;
  const Floats spread = scale * stretch;
  const Floats mixed = hn::Neg(scale * shear) * diagonals;
  const Floats share = hn::Abs(mixed);
  store(mean - spread - share, out.level + x);
  store(mean + spread - share, out.upright + x);
  store(share + mixed, out.falling + x);
  store(share - mixed, out.rising + x);
}

void anisotropic_stencil_band(const Structure& structure, const Anisotropy& anisotropy,
                              Stencil& stencil, int top, int bottom) {
  const auto [width, height] = stencil.size();
  // Two CellRows, and a row that is 1 in the inner cells. Row -1 is the border, all zeros.
  Plane scratch({width + 1, 9});
  CellRow above{scratch.row(0), scratch.row(1), scratch.row(2), scratch.row(3)};
  CellRow below{scratch.row(4), scratch.row(5), scratch.row(6), scratch.row(7)};
  std::fill_n(scratch.row(8) + 1, width - 1, 1.0F);
  for (int cell_y = top; cell_y <= bottom; ++cell_y) {
    std::swap(above, below);
    const float* inner = scratch.row(cell_y > 0 && cell_y < height ? 8 : -1);
    const float* stretch = structure.stretch.row(cell_y);
    const float* shear = structure.shear.row(cell_y);
    const float* boost =
        anisotropy.boost != nullptr ? anisotropy.boost->row(cell_y) : scratch.row(-1);
    for (int x = 0; x <= width; x += lanes()) {
      weigh_cells(load(stretch + x), load(shear + x), anisotropy.contrast, load(inner + x),
                  splat(1) + load(boost + x), below, x);
    }
    if (cell_y == top) continue;
    const int y = cell_y - 1;
    float* east = stencil.weights(Stencil::kEast).row(y);
    float* south_west = stencil.weights(Stencil::kSouthWest).row(y);
    float* south = stencil.weights(Stencil::kSouth).row(y);
    float* south_east = stencil.weights(Stencil::kSouthEast).row(y);
    const Floats has_south = splat(cell_y < height ? 1 : 0);
    for (int x = 0; x < width; x += lanes()) {
      store(load(above.level + x + 1) + load(below.level + x + 1), east + x);
      store(has_south * (load(below.upright + x) + load(below.upright + x + 1)), south + x);
      store(load(below.rising + x), south_west + x);
      store(load(below.falling + x + 1), south_east + x);
    }
    for (float* row : {east, south_west, south, south_east}) clear_tail(row, width);
    east[width - 1] = 0;
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void measure_structure(const Plane& u, Accumulate how, Structure& structure, ThreadPool& pool) {
  pool.for_bands(structure.stretch.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(structure_band)(u, how, structure, top, bottom);
  });
}

void integrate_structure(Structure& structure, Plane& scratch, ThreadPool& pool) {
  static constexpr std::array<float, 3> kTaps{0.34375F, 0.234375F, 0.09375F};
  for (Plane* part : {&structure.stretch, &structure.shear}) {
    blur(*part, kTaps, scratch, pool);
    std::swap(*part, scratch);
  }
}

void build_stencil(const Structure& structure, const Anisotropy& anisotropy, Stencil& stencil,
                   ThreadPool& pool) {
  pool.for_bands(stencil.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(anisotropic_stencil_band)(structure, anisotropy, stencil, top, bottom);
  });
}

}  // namespace stipple
#endif
