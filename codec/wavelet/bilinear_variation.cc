#include "codec/wavelet/bilinear_variation.h"

#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/wavelet/bilinear_variation.cc"
#include <hwy/foreach_target.h>

#include "codec/wavelet/disc-inl.h"
#include "codec/wavelet/shrinkage-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

constexpr int kNodes = 4;

// How much of the diagonal detail goes into each derivative at a node: its offset from the cell's
// centre along the other axis, in half pixels.
HWY_INLINE Pair twist(int node) {
  constexpr float kGauss = std::numbers::inv_sqrt3_v<float>;
  return {splat(node / 2 == 0 ? kGauss : -kGauss), splat(node % 2 == 0 ? kGauss : -kGauss)};
}

// Minus half the gradient.
HWY_INLINE Pair slope_at(int node, const HaarCoefficients& c) {
  return {c.x + twist(node).x * c.diagonal, c.y + twist(node).y * c.diagonal};
}

void start_duals(const LevelCells& cells, const Strip& strip, float balance, Planes& duals) {
  const Floats size = splat(2 / balance);
  for_haar_cells(cells, strip, [&](std::ptrdiff_t at, const HaarCoefficients& c) HWY_ATTR {
    STIPPLE_UNROLL(4)
    for (int node = 0; node < kNodes; ++node) {
      const Pair slope = slope_at(node, c);
      const Pair dual = into_unit_disc({size * slope.x, size * slope.y});
      store(dual.x, duals[2 * node].row(0) + at);
      store(dual.y, duals[2 * node + 1].row(0) + at);
    }
  });
}

void step_strip(const LevelCells& cells, const Strip& strip, float balance, Planes& duals) {
  // The steps multiply to 1/4, as the stiffness matrix has norm 4. Each is doubled for the halved
  // gradient, and the primal one takes in the nodes' weight of 1/4.
  const Floats dual_size = splat(2 / balance);
  const Floats primal_size = splat(balance / 8);
  shrink_haar_cells(cells, strip, [&](std::ptrdiff_t at, HaarCoefficients& c) HWY_ATTR {
    const HaarCoefficients before = c;
    STIPPLE_UNROLL(4)
    for (int node = 0; node < kNodes; ++node) {
      float* x = duals[2 * node].row(0) + at;
      float* y = duals[2 * node + 1].row(0) + at;
      const Pair slope = slope_at(node, before);
      const Pair old{load(x), load(y)};
      const Pair dual = into_unit_disc({old.x + dual_size * slope.x, old.y + dual_size * slope.y});
      store(dual.x, x);
      store(dual.y, y);
      const Pair move{primal_size * (dual.x + (dual.x - old.x)),
                      primal_size * (dual.y + (dual.y - old.y))};
      c.x = c.x - move.x;
      c.y = c.y - move.y;
      c.diagonal = c.diagonal - (twist(node).x * move.x + twist(node).y * move.y);
    }
  });
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {
constexpr int kDualPlanes = 8;
}  // namespace

BilinearVariation::BilinearVariation(Size size, float balance)
    : balance_(balance), duals_(make_planes(size, kDualPlanes)) {}

void BilinearVariation::shrink(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(step_strip)(cells, strip, balance_, duals_);
}

void BilinearVariation::orient(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(start_duals)(cells, strip, balance_, duals_);
}

}  // namespace stipple
#endif
