// Takes a symbol in each lane of a RansDecoder. States lie in signed words, whose arithmetic wraps.

#if defined(STIPPLE_RANS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_RANS_INL_H
#undef STIPPLE_RANS_INL_H
#else
#define STIPPLE_RANS_INL_H
#endif

#include <bit>

#include "codec/base/simd-inl.h"
#include "codec/base/unroll.h"
#include "format/entropy/rans.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

template <int kBits>
HWY_INLINE Words unsigned_shift(Words value) {
  const hn::RebindToUnsigned<WordTag> tag;
  return hn::BitCast(WordTag(), hn::ShiftRight<kBits>(hn::BitCast(tag, value)));
}

struct SlotRanges {
  Words first;
  Words count;
};

HWY_INLINE SlotRanges load_ranges(const SlotRange* ranges) {
  const Words both = hn::LoadU(WordTag(), reinterpret_cast<const std::int32_t*>(ranges));
  const Words first = hn::And(both, words(0xFFFF));
  return {first, hn::And(unsigned_shift<16>(both) - first, words(rans::kSlots - 1))};
}

HWY_INLINE hn::Mask<WordTag> is_in_span(int first_lane, LaneSpan lanes) {
  const Words numbers = hn::Iota(WordTag(), first_lane);
  return hn::And(numbers > words(lanes.first - 1), numbers < words(lanes.end));
}

HWY_INLINE void store_slots(const RansDecoder& decoder,
                            std::array<std::int16_t, rans::kLanes>& slots) {
  const hn::Rebind<std::int16_t, WordTag> narrow;
  STIPPLE_UNROLL(4)
  for (int i = 0; i < rans::kLanes; i += kWordLanes) {
    const Words state =
        hn::Load(WordTag(), reinterpret_cast<const std::int32_t*>(&decoder.states[i]));
    hn::StoreU(hn::DemoteTo(narrow, hn::And(state, words(rans::kSlots - 1))), narrow, &slots[i]);
  }
}

/// Each range holds its lane's slot.
HWY_INLINE void take_lanes(RansDecoder& decoder, const RansSymbols::Lanes& all_ranges,
                           LaneSpan lanes) {
  std::uint32_t low = 0;
  STIPPLE_UNROLL(4)
  for (int i = 0; i < rans::kLanes; i += kWordLanes) {
    auto* const states = reinterpret_cast<std::int32_t*>(&decoder.states[i]);
    const Words state = hn::Load(WordTag(), states);
    const SlotRanges ranges = load_ranges(&all_ranges[i]);
    const Words taken = ranges.count * unsigned_shift<rans::kSlotBits>(state) +
                        (hn::And(state, words(rans::kSlots - 1)) - ranges.first);
    const auto is_active = is_in_span(i, lanes);
    low |= bits_of(WordTag(), hn::And(is_active, unsigned_shift<16>(taken) == words(0))) << i;
    hn::Store(hn::IfThenElse(is_active, taken, state), WordTag(), states);
  }
  for (; low != 0; low &= low - 1) decoder.refill(std::countr_zero(low));
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
