#include "decoder/means/rows.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decoder/means/rows.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats linear_detail(const float* at, std::ptrdiff_t apart, DetailTaps taps) {
  return splat(taps.near) * (load(at - apart) - load(at + apart)) +
         splat(taps.far) * (load(at - 2 * apart) - load(at + 2 * apart));
}

void diffuse_cells(const Plane& means, int y, DetailTaps taps, Plane& pixels) {
  const std::ptrdiff_t down = means.stride();
  const float* row = means.row(y);
  // Two rows of means at half the height, each then halved from left to right.
  std::vector<float> scratch(2 * down);
  const std::array<float*, 2> halves{scratch.data() + 2, scratch.data() + down + 2};
  for (int half = 0; half < 2; ++half) {
    const Floats sign = splat(half == 0 ? 1 : -1);
    const int last = std::max(means.width() + 2 - lanes(), -2);
    for (int next = -2; next < means.width() + 2; next += lanes()) {
      const int x = std::min(next, last);
      store(load(row + x) + sign * linear_detail(row + x, down, taps), halves[half] + x);
    }
    float* out = pixels.row(2 * y + half);
    for (std::ptrdiff_t x = 0; x < means.width(); x += lanes()) {
      const Floats mean = load(halves[half] + x);
      const Floats detail = linear_detail(halves[half] + x, 1, taps);
      hn::StoreInterleaved2(mean + detail, mean - detail, FloatTag(), out + 2 * x);
    }
    std::fill(out + pixels.width(), out + pixels.stride(), 0.0F);
  }
}

void mean_contrast(const Plane& means, int y, float* out) {
  const std::ptrdiff_t down = means.stride();
  for (int x = 0; x < means.width(); x += lanes()) {
    const float* at = means.row(y) + x;
    const Floats mean = load(at);
    Floats sum = splat(0);
    STIPPLE_UNROLL(4)
    for (const std::ptrdiff_t apart : {std::ptrdiff_t{1}, down - 1, down, down + 1})
      sum = sum + (hn::Abs(load(at - apart) - mean) + hn::Abs(load(at + apart) - mean));
    store(splat(1.0F / 8) * sum, out + x);
  }
}

struct CellVectors {
  Floats top_left;
  Floats top_right;
  Floats bottom_left;
  Floats bottom_right;
};

HWY_INLINE CellVectors load_cells(const Plane& pixels, std::ptrdiff_t x, int y) {
  CellVectors cells;
  hn::LoadInterleaved2(FloatTag(), pixels.row(2 * y) + 2 * x, cells.top_left, cells.top_right);
  hn::LoadInterleaved2(FloatTag(), pixels.row(2 * y + 1) + 2 * x, cells.bottom_left,
                       cells.bottom_right);
  return cells;
}

void average_cells(const Plane& pixels, int y, int cells, float* out) {
  for (int x = 0; x < cells; x += lanes()) {
    const auto [a, b, c, d] = load_cells(pixels, x, y);
    store(splat(0.25F) * ((a + d) + (b + c)), out + x);
  }
}

HWY_INLINE std::array<Floats, 3> load_details(const Plane& pixels, int x, int y) {
  const Floats quarter = splat(0.25F);
  const auto [a, b, c, d] = load_cells(pixels, x, y);
  return {quarter * ((a - d) - (b - c)), quarter * ((a - d) + (b - c)),
          quarter * ((a + d) - (b + c))};
}

void surprise_cells(const Plane& means, const Plane& pixels, int y, DetailTaps taps,
                    const std::array<float*, 3>& out) {
  for (int x = 0; x < means.width(); x += lanes()) {
    const std::array<Floats, 3> details = load_details(pixels, x, y);
    const float* at = means.row(y) + x;
    store(details[0] - linear_detail(at, 1, taps), out[0] + x);
    store(details[1] - linear_detail(at, means.stride(), taps), out[1] + x);
    store(details[2], out[2] + x);
  }
}

void miss_cells(const Plane& wanted, const Plane& pixels, int y, int cells,
                const std::array<float*, 4>& out) {
  for (int x = 0; x < cells; x += lanes()) {
    const std::array<Floats, 3> aims = load_details(wanted, x, y);
    const std::array<Floats, 3> details = load_details(pixels, x, y);
    Floats largest = splat(0);
    STIPPLE_UNROLL(3)
    for (int k = 0; k < 3; ++k) {
      store(aims[k], out[k] + x);
      largest = hn::Max(largest, hn::Abs(aims[k] - details[k]));
    }
    store(largest, out[3] + x);
  }
}

void activity_cells(const float* contrasts, const std::array<float*, 3>& guide, float guide_share,
                    float scale, int most, std::span<std::uint8_t> out) {
  const hn::Rebind<std::uint8_t, FloatTag> bytes;
  for (std::size_t x = 0; x < out.size(); x += lanes()) {
    Floats activity = load(contrasts + x);
    if (guide[0] != nullptr)
      activity = activity +
                 splat(guide_share) * (hn::Abs(load(guide[0] + x)) + hn::Abs(load(guide[1] + x)) +
                                       hn::Abs(load(guide[2] + x)));
    activity = hn::Min(activity * splat(scale), splat(static_cast<float>(most)));
    hn::StoreU(hn::DemoteTo(bytes, hn::ConvertTo(hn::RebindToSigned<FloatTag>(), activity)), bytes,
               &out[x]);
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void diffuse_row(const Plane& means, int y, DetailTaps taps, Plane& pixels) {
  STIPPLE_DISPATCH(diffuse_cells)(means, y, taps, pixels);
}

void mean_contrast_row(const Plane& means, int y, float* out) {
  STIPPLE_DISPATCH(mean_contrast)(means, y, out);
}

void average_row(const Plane& pixels, int y, int cells, float* out) {
  STIPPLE_DISPATCH(average_cells)(pixels, y, cells, out);
}

void surprise_rows(const Plane& means, const Plane& pixels, int y, DetailTaps taps,
                   const std::array<float*, 3>& out) {
  STIPPLE_DISPATCH(surprise_cells)(means, pixels, y, taps, out);
}

void detail_misses_row(const Plane& wanted, const Plane& pixels, int y, int cells,
                       const std::array<float*, 4>& out) {
  STIPPLE_DISPATCH(miss_cells)(wanted, pixels, y, cells, out);
}

void activity_row(const float* contrasts, const std::array<float*, 3>& guide, float guide_share,
                  float scale, int most, std::span<std::uint8_t> out) {
  STIPPLE_DISPATCH(activity_cells)(contrasts, guide, guide_share, scale, most, out);
}

}  // namespace stipple
#endif
