// Groups of sixteen 16-bit integers, in as many vectors as a target needs for them.

#if defined(STIPPLE_SHORTS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_SHORTS_INL_H
#undef STIPPLE_SHORTS_INL_H
#else
#define STIPPLE_SHORTS_INL_H
#endif

#include <array>
#include <cstdint>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

using ShortTag = hn::CappedTag<std::int16_t, 16>;
using Shorts = hn::Vec<ShortTag>;
using ShortMask = hn::Mask<ShortTag>;
inline constexpr int kShortLanes = static_cast<int>(hn::MaxLanes(ShortTag()));

HWY_INLINE Shorts shorts(int value) {
  return hn::Set(ShortTag(), static_cast<std::int16_t>(value));
}
HWY_INLINE Shorts load(const std::int16_t* from) { return hn::LoadU(ShortTag(), from); }
HWY_INLINE void store(Shorts value, std::int16_t* to) { hn::StoreU(value, ShortTag(), to); }

HWY_INLINE Shorts clamped(Shorts value, Shorts reach) {
  return hn::Min(hn::Max(value, hn::Neg(reach)), reach);
}

HWY_INLINE std::uint32_t bits_of(ShortMask mask) { return bits_of(ShortTag(), mask); }

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
