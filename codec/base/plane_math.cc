#include "codec/base/plane_math.h"

#include <array>
#include <numeric>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/base/plane_math.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

void combine_row(float a, const float* x, float b, const float* y, float* out, int width) {
  for (int i = 0; i < width; i += lanes()) {
    store(splat(a) * load(x + i) + splat(b) * load(y + i), out + i);
  }
  clear_tail(out, width);
}

void multiply_row(const float* x, const float* y, float* out, int width) {
  for (int i = 0; i < width; i += lanes()) store(load(x + i) * load(y + i), out + i);
}

// Column i adds to partial sum i mod kMaxLanes, however wide the vectors are.
double dot_row(const float* x, const float* y, int width) {
  std::array<float, kMaxLanes> partial{};
  for (int first = 0; first < kMaxLanes; first += lanes()) {
    Floats sum = splat(0);
    for (int i = first; i < width; i += kMaxLanes) sum = sum + load(x + i) * load(y + i);
    store(sum, partial.data() + first);
  }
  return std::accumulate(partial.begin(), partial.end(), 0.0);
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void combine(float a, const Plane& x, float b, const Plane& y, Plane& out, ThreadPool& pool) {
  pool.for_bands(out.size(), [&](int top, int bottom) {
    for (int row = top; row < bottom; ++row) {
      STIPPLE_DISPATCH(combine_row)(a, x.row(row), b, y.row(row), out.row(row), out.width());
    }
  });
}

void multiply(const Plane& x, const Plane& y, Plane& out, ThreadPool& pool) {
  pool.for_bands(out.size(), [&](int top, int bottom) {
    for (int row = top; row < bottom; ++row) {
      STIPPLE_DISPATCH(multiply_row)(x.row(row), y.row(row), out.row(row), out.width());
    }
  });
}

double dot(const Plane& x, const Plane& y, ThreadPool& pool) {
  std::vector<double> rows(x.height());
  pool.for_bands(x.size(), [&](int top, int bottom) {
    for (int row = top; row < bottom; ++row) {
      rows[row] = STIPPLE_DISPATCH(dot_row)(x.row(row), y.row(row), x.width());
    }
  });
  return std::accumulate(rows.begin(), rows.end(), 0.0);
}

Plane copy_of(const Plane& plane, ThreadPool& pool) {
  Plane copy(plane.size());
  pool.for_bands(plane.size(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) std::copy_n(plane.row(y), plane.width(), copy.row(y));
  });
  return copy;
}

}  // namespace stipple
#endif
