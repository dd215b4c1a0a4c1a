#include "format/entropy/rans.h"

#include <algorithm>
#include <bit>
#include <memory>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "format/entropy/rans.cc"
#include <hwy/foreach_target.h>

#include "format/entropy/rans-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// A state gives up a word if it is at least this many bits above its symbol's count.
constexpr int kFullBits = 32 - rans::kSlotBits;

// Floats give the quotient or up to 2 more, and the remainder tells how much.
HWY_INLINE Words with_symbols(Words states, const SlotRanges& ranges) {
  const FloatTag floats;
  const auto inverse = hn::Set(floats, 2) / hn::ConvertTo(floats, ranges.count);
  const Words quotient =
      hn::ConvertTo(WordTag(), hn::ConvertTo(floats, unsigned_shift<1>(states)) * inverse +
                                   hn::Set(floats, 1.5F));
  Words rest = states - quotient * ranges.count;
  Words shifted = hn::ShiftLeft<rans::kSlotBits>(quotient);
  STIPPLE_UNROLL(2)
  for (int again = 0; again < 2; ++again) {
    const Words is_over = hn::BroadcastSignBit(rest);
    rest = rest + hn::And(is_over, ranges.count);
    shifted = shifted - hn::And(is_over, words(rans::kSlots));
  }
  return shifted + rest + ranges.first;
}

// Returns the first of the words that it has written, which end at `next`.
std::uint16_t* put_rans_symbols(const SlotRange* end, std::span<const LaneSpan> spans,
                                std::uint16_t* next) {
  using namespace rans;
  alignas(64) States states;
  states.fill(kLeastState);
  auto* const lane_states = reinterpret_cast<std::int32_t*>(states.data());
  for (std::size_t left = spans.size(); left > 0; --left) {
    const LaneSpan lanes = spans[left - 1];
    end -= lanes.end - lanes.first;
    if (lanes.first == kSingle) {
      std::uint32_t& state = states[kSingle];
      const std::uint32_t count = slot_count(*end);
      if (state >> kFullBits >= count)
        *--next = static_cast<std::uint16_t>(std::exchange(state, state >> 16U));
      state = (state / count << kSlotBits) + state % count + first_slot(*end);
      continue;
    }
    const States before = states;
    std::uint32_t full = 0;
    STIPPLE_UNROLL(4)
    for (int i = 0; i < kLanes; i += kWordLanes) {
      const auto is_active = is_in_span(i, lanes);
      SlotRanges ranges = load_ranges(end - lanes.first + i);
      ranges.count = hn::IfThenElse(is_active, ranges.count, words(kSlots));
      ranges.first = hn::IfThenElseZero(is_active, ranges.first);
      const Words state = hn::Load(WordTag(), lane_states + i);
      const auto is_full = unsigned_shift<kFullBits>(state) > ranges.count - words(1);
      full |= bits_of(WordTag(), is_full) << i;
      hn::Store(with_symbols(hn::IfThenElse(is_full, unsigned_shift<16>(state), state), ranges),
                WordTag(), lane_states + i);
    }
    next -= hwy::PopCount(full);
    for (std::uint16_t* word = next; full != 0; full &= full - 1)
      *word++ = static_cast<std::uint16_t>(before[std::countr_zero(full)]);
  }
  for (int lane = kSingle; lane >= 0; --lane) {
    *--next = static_cast<std::uint16_t>(states[lane]);
    *--next = static_cast<std::uint16_t>(states[lane] >> 16U);
  }
  return next;
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void RansSymbols::make_room(std::size_t count) {
  room_ = count + 2 * std::size_t{rans::kLanes};
  decltype(ranges_) ranges(new SlotRange[room_ + rans::kLanes]);
  if (ranges_) {
    std::copy_n(ranges_.get(), count_, ranges.get());
  } else {
    std::fill_n(ranges.get(), count_, 0);
  }
  ranges_ = std::move(ranges);
}

Stream RansSymbols::finish() && {
  std::fill_n(&ranges_[count_], rans::kLanes, 0);
  const std::size_t room = count_ + 2 * rans::States().size();
  // NOLINTNEXTLINE(*-avoid-c-arrays): a vector would touch pages that are never needed.
  const std::unique_ptr<std::uint16_t[]> words(new std::uint16_t[room]);
  const std::uint16_t* const first =
      STIPPLE_DISPATCH(put_rans_symbols)(&ranges_[count_], spans_, words.get() + room);
  return {reinterpret_cast<const std::uint8_t*>(first),
          reinterpret_cast<const std::uint8_t*>(words.get() + room)};
}

}  // namespace stipple
#endif
