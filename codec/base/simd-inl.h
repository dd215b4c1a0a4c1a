// The vector type of every kernel. Highway includes this once for each target, hence the guard.
//
// All targets give the same bits as long as kernels keep to + - * / sqrt, never use MulAdd or an
// approximate operation, and sum across lanes only in the order of kMaxLanes fixed columns.

#if defined(STIPPLE_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_SIMD_INL_H
#undef STIPPLE_SIMD_INL_H
#else
#define STIPPLE_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "codec/base/dispatch.h"
#include "codec/base/plane.h"
#include "codec/base/unroll.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, kMaxLanes>;
using Floats = hn::Vec<FloatTag>;

HWY_INLINE int lanes() { return static_cast<int>(hn::Lanes(FloatTag())); }
HWY_INLINE Floats splat(float value) { return hn::Set(FloatTag(), value); }
HWY_INLINE Floats load(const float* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE void store(Floats value, float* to) { hn::StoreU(value, FloatTag(), to); }

using WordTag = hn::RebindToSigned<FloatTag>;
using Words = hn::Vec<WordTag>;
inline constexpr int kWordLanes = static_cast<int>(hn::MaxLanes(WordTag()));

HWY_INLINE Words words(std::int32_t value) { return hn::Set(WordTag(), value); }

/// Bit i is that of lane i.
template <class Tag>
HWY_INLINE std::uint32_t bits_of(Tag tag, hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(tag, mask, bytes.data());
  return bytes[0] | std::uint32_t{bytes[1]} << 8U;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
