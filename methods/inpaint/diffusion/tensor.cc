#include "methods/inpaint/diffusion/tensor.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/inpaint/diffusion/tensor.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// Half the mean over the square whose upper left pixel is `corner`.
HWY_INLINE Floats half_mean(const float* corner, std::ptrdiff_t stride) {
  return splat(0.125F) *
         ((load(corner) + load(corner + 1)) + (load(corner + stride) + load(corner + stride + 1)));
}

// Square (x, y) lies below and to the right of pixel (x, y), for x and y from -1. One that
// straddles the border has no diagonals.
void discretise_band(const TensorField& tensor, Stencil& stencil, int top, int bottom) {
  const auto [width, height] = stencil.size();
  const std::ptrdiff_t stride = tensor.xx.stride();
  Plane scratch({width, 4});
  float* level_above = scratch.row(0);
  float* level = scratch.row(1);
  float* upright = scratch.row(2);
  std::fill_n(scratch.row(3), width - 1, 1.0F);
  for (int y = top - 1; y < bottom; ++y) {
    std::swap(level, level_above);
    const float* inner = scratch.row(y >= 0 && y < height - 1 ? 3 : -1);
    const float* xx = tensor.xx.row(y);
    const float* xy = tensor.xy.row(y);
    const float* yy = tensor.yy.row(y);
    // The row above the band only leaves its level links; its diagonals are overwritten.
    float* falling = stencil.weights(Stencil::kSouthEast).row(std::max(y, top));
    float* rising = stencil.weights(Stencil::kSouthWest).row(std::max(y, top)) + 1;
    for (int x = 0; x < width; x += lanes()) {
      const Floats along = half_mean(xx + x, stride);
      const Floats down = half_mean(yy + x, stride);
      const Floats mixed = load(inner + x) * half_mean(xy + x, stride);
      const Floats shared = load(inner + x) * splat(kDiagonalShare) * (along + down);
      store(along - shared, level + x);
      store(down - shared, upright + x);
      store(shared + mixed, falling + x);
      store(shared - mixed, rising + x);
    }
    if (y < top) continue;
    upright[-1] = 0.25F * (yy[0] + yy[stride]);
    float* east = stencil.weights(Stencil::kEast).row(y);
    float* south = stencil.weights(Stencil::kSouth).row(y);
    const Floats has_south = splat(y < height - 1 ? 1 : 0);
    for (int x = 0; x < width; x += lanes()) {
      store(load(level_above + x) + load(level + x), east + x);
      store(has_south * (load(upright + x - 1) + load(upright + x)), south + x);
    }
    clear_tail(east, width);
    clear_tail(south, width);
    east[width - 1] = 0;
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void mirror_into_border(Plane& plane, float sign) {
  const auto [width, height] = plane.size();
  for (int x = 0; x < width; ++x) {
    plane.at(x, -1) = sign * plane.at(x, 0);
    plane.at(x, height) = sign * plane.at(x, height - 1);
  }
  for (int y = -1; y <= height; ++y) {
    plane.at(-1, y) = sign * plane.at(0, y);
    plane.at(width, y) = sign * plane.at(width - 1, y);
  }
}

void discretise(TensorField& tensor, Stencil& stencil, ThreadPool& pool) {
  mirror_into_border(tensor.xx);
  mirror_into_border(tensor.yy);
  pool.for_bands(stencil.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(discretise_band)(tensor, stencil, top, bottom);
  });
}

}  // namespace stipple
#endif
