#include "codec/pde/blur.h"

#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/blur.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

int mirror(int index, int size) {
  while (index < 0 || index >= size) index = index < 0 ? -1 - index : 2 * size - 1 - index;
  return index;
}

// `rows` points at the centre of 2 * radius + 1 rows. A radius known at compile time unrolls.
template <int kRadius>
HWY_INLINE void weigh_rows(const float* const* rows, std::span<const float> taps, int width,
                           float* HWY_RESTRICT out) {
  const int radius = kRadius > 0 ? kRadius : static_cast<int>(taps.size()) - 1;
  for (int x = 0; x < width; x += lanes()) {
    Floats sum = splat(taps[0]) * load(rows[0] + x);
    STIPPLE_UNROLL(4)
    for (int k = 1; k <= radius; ++k) {
      sum = sum + splat(taps[k]) * (load(rows[-k] + x) + load(rows[k] + x));
    }
    store(sum, out + x);
  }
}

template <int kRadius>
void blur_rows(const Plane& in, std::span<const float> taps, Plane& out, int top, int bottom) {
  const int radius = static_cast<int>(taps.size()) - 1;
  const auto [width, height] = in.size();
  std::vector<float> scratch(width + 2 * radius + kMaxLanes);
  float* columns = scratch.data() + radius;
  std::vector<const float*> rows(2 * radius + 1);
  std::vector<const float*> shifts(rows.size());
  for (int k = -radius; k <= radius; ++k) shifts[radius + k] = columns + k;
  for (int y = top; y < bottom; ++y) {
    for (int k = -radius; k <= radius; ++k) rows[radius + k] = in.row(mirror(y + k, height));
    weigh_rows<kRadius>(&rows[radius], taps, width, columns);
    for (int k = 1; k <= radius; ++k) {
      columns[-k] = columns[mirror(-k, width)];
      columns[width - 1 + k] = columns[mirror(width - 1 + k, width)];
    }
    weigh_rows<kRadius>(&shifts[radius], taps, width, out.row(y));
    clear_tail(out.row(y), width);
  }
}

void blur_band(const Plane& in, std::span<const float> taps, Plane& out, int top, int bottom) {
  if (taps.size() == 2) {
    blur_rows<1>(in, taps, out, top, bottom);
  } else if (taps.size() == 3) {
    blur_rows<2>(in, taps, out, top, bottom);
  } else {
    blur_rows<0>(in, taps, out, top, bottom);
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void blur(const Plane& in, std::span<const float> taps, Plane& out, ThreadPool& pool) {
  pool.for_bands(in.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(blur_band)(in, taps, out, top, bottom);
  });
}

}  // namespace stipple
#endif
