#include "codec/base/colour.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/base/colour.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

void mix_band(const std::array<float, 9>& matrix, Planes& planes, int top, int bottom) {
  for (int y = top; y < bottom; ++y) {
    const std::array<float*, 3> rows{planes[0].row(y), planes[1].row(y), planes[2].row(y)};
    for (int x = 0; x < planes[0].width(); x += lanes()) {
      const Floats first = load(rows[0] + x);
      const Floats second = load(rows[1] + x);
      const Floats third = load(rows[2] + x);
      for (std::size_t i = 0; i < 3; ++i) {
        store(splat(matrix[3 * i]) * first + splat(matrix[3 * i + 1]) * second +
                  splat(matrix[3 * i + 2]) * third,
              rows[i] + x);
      }
    }
  }
}

void rotate_band(float cosine, float sine, Plane& u, Plane& v, int top, int bottom) {
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < u.width(); x += lanes()) {
      const Floats first = load(u.row(y) + x);
      const Floats second = load(v.row(y) + x);
      store(splat(cosine) * first + splat(sine) * second, u.row(y) + x);
      store(splat(cosine) * second - splat(sine) * first, v.row(y) + x);
    }
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

constexpr float kRedBlue = 1.22474487F;                          // sqrt(3 / 2).
constexpr float kGreen = 0.70710678F;                            // sqrt(1 / 2).
constexpr std::array<float, 9> kToRgb{1, kRedBlue,  -kGreen,     //
                                      1, 0,         2 * kGreen,  //
                                      1, -kRedBlue, -kGreen};

void mix(const std::array<float, 9>& matrix, Planes& planes, ThreadPool& pool) {
  pool.for_bands(planes[0].size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(mix_band)(matrix, planes, top, bottom);
  });
}

}  // namespace

void rgb_to_opponent(Planes& planes, ThreadPool& pool) {
  std::array<float, 9> inverse{};
  for (std::size_t i = 0; i < inverse.size(); ++i) inverse[i] = kToRgb[3 * (i % 3) + i / 3] / 3;
  mix(inverse, planes, pool);
}

void opponent_to_rgb(Planes& planes, ThreadPool& pool) { mix(kToRgb, planes, pool); }

void rotate(float cosine, float sine, Plane& u, Plane& v, ThreadPool& pool) {
  pool.for_bands(u.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(rotate_band)(cosine, sine, u, v, top, bottom);
  });
}

}  // namespace stipple
#endif
