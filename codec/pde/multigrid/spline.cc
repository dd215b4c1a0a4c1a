#include "codec/pde/multigrid/spline.h"

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/multigrid/spline.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats where(const float* unknown, Floats value) {
  return hn::IfThenZeroElse(load(unknown) == splat(0), value);
}

void refine_band(const Spline& spline, const Plane& coarse, const Plane& unknown, Plane& fine,
                 int top, int bottom) {
  const auto [before, even, odd, after] = spline.taps;
  const auto [width, height] = coarse.size();
  const int fine_width = fine.width();
  Plane scratch({2 * (width + kMaxLanes), 2});
  float* columns = scratch.row(0);
  float* refined = scratch.row(1);
  for (int y = top; y < bottom; ++y) {
    const bool is_even = y % 2 == 0;
    const float* near = coarse.row(y / 2);
    const float* far = coarse.row(std::clamp(y / 2 + (is_even ? -1 : 1), 0, height - 1));
    const Floats near_tap = splat(is_even ? even : odd);
    const Floats far_tap = splat(is_even ? after : before);
    for (int x = 0; x < width; x += lanes()) {
      store(near_tap * load(near + x) + far_tap * load(far + x), columns + x);
    }
    columns[-1] = columns[0];
    columns[width] = columns[width - 1];
    for (std::ptrdiff_t x = 0; x < width; x += lanes()) {
      const Floats centre = load(columns + x);
      hn::StoreInterleaved2(splat(even) * centre + splat(after) * load(columns + x - 1),
                            splat(odd) * centre + splat(before) * load(columns + x + 1), FloatTag(),
                            refined + 2 * x);
    }
    float* out = fine.row(y);
    const float* open = unknown.row(y);
    for (int x = 0; x < fine_width; x += lanes()) {
      store(load(out + x) + where(open + x, load(refined + x)), out + x);
    }
  }
}

template <int kRows>
HWY_INLINE void weigh_unknown(std::array<float, 4> taps, const float* rows, const float* unknown,
                              std::ptrdiff_t stride, int width, float* HWY_RESTRICT out) {
  for (int x = 0; x < width; x += lanes()) {
    Floats sum = splat(taps[0]) * where(unknown + x, load(rows + x));
    STIPPLE_UNROLL(3)
    for (int k = 1; k < kRows; ++k) {
      sum = sum + splat(taps[k]) * where(unknown + k * stride + x, load(rows + k * stride + x));
    }
    store(sum, out + x);
  }
}

void restrict_band(const Spline& spline, const Plane& fine, const Plane& unknown, Plane& coarse,
                   int top, int bottom) {
  const auto [before, even, odd, after] = spline.taps;
  const int width = coarse.width();
  const int fine_width = fine.width();
  const std::ptrdiff_t stride = fine.stride();
  std::vector<float> scratch(2 * static_cast<std::size_t>(width + 2 * kMaxLanes));
  float* columns = scratch.data() + kMaxLanes;
  for (int y = top; y < bottom; ++y) {
    const auto tap = [&](int row) { return spline.weight(2 * y + row, y, fine.height()); };
    const std::array taps{tap(-1), tap(0), tap(1), tap(2)};
    const float* rows = fine.row(2 * y - 1);
    const float* open = unknown.row(2 * y - 1);
    if (after == 0) {
      weigh_unknown<3>(taps, rows, open, stride, fine_width, columns);
    } else {
      weigh_unknown<4>(taps, rows, open, stride, fine_width, columns);
    }
    float* out = coarse.row(y);
    for (std::ptrdiff_t x = 0; x < width; x += lanes()) {
      Floats a;
      Floats b;
      Floats c;
      Floats d;
      hn::LoadInterleaved2(FloatTag(), columns + 2 * x - 1, a, b);
      hn::LoadInterleaved2(FloatTag(), columns + 2 * x + 1, c, d);
      store((splat(before) * a + splat(even) * b) + (splat(odd) * c + splat(after) * d), out + x);
    }
    out[0] += after * columns[0];
    out[width - 1] += before * columns[2 * width - 1];
    clear_tail(out, width);
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

float Spline::weight(int fine, int coarse, int length) const {
  const int last = (length - 1) / 2;
  const int tap = fine - 2 * coarse;
  if (fine < 0 || fine >= length || coarse < 0 || coarse > last) return 0;
  if (tap < kFirstTap || tap > kLastTap) return 0;
  if (fine == 0 || fine == 2 * last + 1) return coarse == fine / 2 ? 1 : 0;
  return taps[tap - kFirstTap];
}

void add_refined(const Spline& spline, const Plane& coarse, const Plane& unknown, Plane& fine,
                 ThreadPool& pool) {
  pool.for_bands(fine.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(refine_band)(spline, coarse, unknown, fine, top, bottom);
  });
}

void restrict_to(const Spline& spline, const Plane& fine, const Plane& unknown, Plane& coarse,
                 ThreadPool& pool) {
  pool.for_bands(coarse.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(restrict_band)(spline, fine, unknown, coarse, top, bottom);
  });
}

}  // namespace stipple
#endif
