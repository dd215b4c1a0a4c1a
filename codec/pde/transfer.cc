#include "codec/pde/transfer.h"

#include <cassert>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/transfer.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

void prolong_band(const Plane& coarse, Plane& fine, int top, int bottom) {
  const Floats half = splat(0.5F);
  const int width = fine.width();
  for (int y = top; y < bottom; ++y) {
    const float* above = coarse.row(y / 2);
    const float* below = coarse.row((y + 1) / 2);
    float* out = fine.row(y);
    for (int x = 0; x < width; x += 2 * lanes()) {
      const int i = x / 2;
      const Floats left = half * (load(above + i) + load(below + i));
      const Floats right = half * (load(above + i + 1) + load(below + i + 1));
      hn::StoreInterleaved2(left, half * (left + right), FloatTag(), out + x);
    }
    clear_tail(out, width);
    clear_tail(out,
               static_cast<int>(fine.stride()) - kMaxLanes);  // Pairs of vectors reach further.
  }
}

void gather_band(const Plane& fine, Plane& coarse, int top, int bottom) {
  const Floats half = splat(0.5F);
  const int width = coarse.width();
  Plane scratch({2 * (width + kMaxLanes), 1});
  float* columns = scratch.row(0);
  for (int y = top; y < bottom; ++y) {
    const float* above = fine.row(2 * y - 1);
    const float* here = fine.row(2 * y);
    const float* below = fine.row(2 * y + 1);
    for (int x = 0; x < fine.width(); x += lanes()) {
      store(load(here + x) + half * (load(above + x) + load(below + x)), columns + x);
    }
    float* out = coarse.row(y);
    for (std::ptrdiff_t x = 0; x < width; x += lanes()) {
      Floats left;
      Floats centre;
      Floats right;
      hn::LoadInterleaved2(FloatTag(), columns + 2 * x - 1, left, centre);
      hn::LoadInterleaved2(FloatTag(), columns + 2 * x, centre, right);
      store(centre + half * (left + right), out + x);
    }
    clear_tail(out, width);
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void prolong(const Plane& coarse, Plane& fine, ThreadPool& pool) {
  assert(coarse.size() == coarser(fine.size()));
  pool.for_bands(fine.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(prolong_band)(coarse, fine, top, bottom);
  });
}

void gather(const Plane& fine, Plane& coarse, ThreadPool& pool) {
  assert(coarse.size() == coarser(fine.size()));
  pool.for_bands(coarse.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(gather_band)(fine, coarse, top, bottom);
  });
}

Plane reduce(const Plane& fine, ThreadPool& pool) {
  Plane coarse(coarser(fine.size()));
  gather(fine, coarse, pool);
  // How much of the weights 1/2, 1, 1/2 around a coarse position falls on a side of this length.
  const auto coverage = [](int position, int side) {
    return (position > 0 ? 0.5F : 0) + (2 * position < side ? 1.0F : 0) +
           (2 * position + 1 < side ? 0.5F : 0);
  };
  pool.for_bands(coarse.size(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) {
      const float rows = coverage(y, fine.height());
      for (int x = 0; x < coarse.width(); ++x) coarse.at(x, y) /= rows * coverage(x, fine.width());
    }
  });
  return coarse;
}

}  // namespace stipple
#endif
