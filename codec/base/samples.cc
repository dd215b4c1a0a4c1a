#include "codec/base/samples.h"

#include <cstdint>
#include <type_traits>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/base/samples.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// `out` has room for whole vectors.
void round_row(const float* values, int width, int max_value, std::int32_t* out) {
  const hn::RebindToSigned<FloatTag> integers;
  const Floats highest = splat(static_cast<float>(max_value));
  const Floats scale = highest / splat(kWhite);
  for (int x = 0; x < width; x += lanes()) {
    const Floats value = load(values + x) * scale + splat(0.5F);
    // Unlike Max, a comparison treats NaN alike on every target.
    const Floats clamped = hn::Min(hn::IfThenElseZero(value > splat(0), value), highest);
    hn::StoreU(hn::ConvertTo(integers, clamped), integers, out + x);
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

template <class Sample>
void write_band(const Planes& planes, int max_value, Sample* samples, int top, int bottom) {
  const int width = planes[0].width();
  const std::size_t channels = planes.size();
  std::vector<std::int32_t> rounded(width + kMaxLanes);
  for (int y = top; y < bottom; ++y) {
    for (std::size_t channel = 0; channel < channels; ++channel) {
      const float* values = planes[channel].row(y);
      Sample* out = samples + channels * width * y + channel;
      if constexpr (std::is_same_v<Sample, float>) {
        for (int x = 0; x < width; ++x) out[x * channels] = values[x] / kWhite;
      } else {
        const std::int32_t* from = rounded.data();
        STIPPLE_DISPATCH(round_row)(values, width, max_value, rounded.data());
        for (int x = 0; x < width; ++x) out[x * channels] = static_cast<Sample>(from[x]);
      }
    }
  }
}

template <class Sample>
void read_band(const Sample* samples, int max_value, Planes& planes, int top, int bottom) {
  const int width = planes[0].width();
  const std::size_t channels = planes.size();
  const float scale = kWhite / static_cast<float>(max_value);
  for (int y = top; y < bottom; ++y) {
    for (std::size_t channel = 0; channel < channels; ++channel) {
      const Sample* from = samples + channels * width * y + channel;
      float* out = planes[channel].row(y);
      for (int x = 0; x < width; ++x) out[x] = static_cast<float>(from[x * channels]) * scale;
    }
  }
}

}  // namespace

Planes to_planes(const Image& image, ThreadPool& pool) {
  const Size size{image.width, image.height};
  Planes planes = make_planes(size, image.channels);
  pool.for_bands(size, [&](int top, int bottom) {
    std::visit(
        [&](const auto& samples) {
          read_band(samples.data(), image.max_value, planes, top, bottom);
        },
        image.samples);
  });
  return planes;
}

void write_samples(const Planes& planes, Image& image, ThreadPool& pool) {
  pool.for_bands(planes[0].size(), [&](int top, int bottom) {
    std::visit(
        [&](auto& samples) { write_band(planes, image.max_value, samples.data(), top, bottom); },
        image.samples);
  });
}

}  // namespace stipple
#endif
