#include "encoder/search/block_errors.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "encoder/search/block_errors.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

void sum_columns(std::span<const Plane> a, std::span<const Plane> b, int top, float* sums) {
  const auto [width, height] = a[0].size();
  for (std::size_t plane = 0; plane < a.size(); ++plane) {
    for (int y = top; y < std::min(top + kBlock, height); ++y) {
      const float* first = a[plane].row(y);
      const float* second = b[plane].row(y);
      const float* so_far = plane == 0 && y == top ? a[0].row(-1) : sums;
      for (int x = 0; x < width; x += lanes()) {
        const Floats difference = load(first + x) - load(second + x);
        store(load(so_far + x) + difference * difference, sums + x);
      }
    }
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

std::vector<float> block_means(const Plane& plane) {
  std::vector<float> means(blocks_of(plane.size()).area());
  for (int y = 0; y < plane.height(); ++y) {
    for (int x = 0; x < plane.width(); ++x)
      means[block_at(plane.size(), x, y)] += plane.at(x, y) / (kBlock * kBlock);
  }
  return means;
}

std::vector<float> block_errors(std::span<const Plane> a, std::span<const Plane> b) {
  ThreadPool serial;
  return block_errors(a, b, serial);
}

std::vector<float> block_errors(std::span<const Plane> a, std::span<const Plane> b,
                                ThreadPool& pool) {
  static_assert(kBlock == 4);
  const Size blocks = blocks_of(a[0].size());
  std::vector<float> errors(blocks.area());
  pool.for_bands({kBlock * a[0].width(), blocks.height}, [&](int top, int bottom) {
    std::vector<float> columns(a[0].stride());
    float* out = &errors[Size{blocks.width, top}.area()];
    for (int row = top; row < bottom; ++row) {
      STIPPLE_DISPATCH(sum_columns)(a, b, row * kBlock, columns.data());
      const float* sums = columns.data();
      for (int block = 0; block < blocks.width; ++block, sums += kBlock) {
        *out++ = (sums[0] + sums[1]) + (sums[2] + sums[3]);
      }
    }
  });
  return errors;
}

}  // namespace stipple
#endif
