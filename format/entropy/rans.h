#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "format/entropy/stream.h"

// Range asymmetric numeral systems, after Duda, with interleaved states, after Giesen. Sixteen
// lanes have a state each, and take their symbols at once. One more state is for single symbols.

namespace stipple {

namespace rans {

/// A symbol is a range of this many slots.
inline constexpr unsigned kSlotBits = 15;
inline constexpr std::uint32_t kSlots = 1U << kSlotBits;
inline constexpr std::uint32_t kLeastState = 1U << 16U;
inline constexpr int kLanes = 16;
inline constexpr int kSingle = kLanes;

using States = std::array<std::uint32_t, kLanes + 1>;

}  // namespace rans

/// In its low half a symbol's first slot, and in its high half the next symbol's, or 0 for the end.
using SlotRange = std::uint32_t;

[[nodiscard]] constexpr std::uint32_t first_slot(SlotRange range) { return range & 0xFFFFU; }
[[nodiscard]] constexpr std::uint32_t slot_count(SlotRange range) {
  return ((range >> 16U) - range) % rans::kSlots;
}

/// The lanes that take a symbol at once.
struct LaneSpan {
  std::uint8_t first;
  std::uint8_t end;
};

/// What is to be written, in the order of reading.
class RansSymbols {
 public:
  using Lanes = std::array<SlotRange, rans::kLanes>;

  explicit RansSymbols(std::size_t likely_count) { make_room(likely_count + likely_count / 8); }

  /// Where the range of a span's first lane is to be written, with the others after it.
  [[nodiscard, gnu::always_inline]] SlotRange* add(LaneSpan lanes) {
    if (count_ + rans::kLanes > room_) make_room(2 * room_);
    spans_.push_back(lanes);
    return ranges_.get() + std::exchange(count_, count_ + lanes.end - lanes.first);
  }

  void add(SlotRange range) { *add({rans::kSingle, rans::kSingle + 1}) = range; }

  /// rANS writes the last symbol first.
  [[nodiscard]] Stream finish() &&;

 private:
  void make_room(std::size_t count);

  /// With a margin before and after them, so that whole vectors can be read.
  // NOLINTNEXTLINE(*-avoid-c-arrays): a vector would clear them first.
  std::unique_ptr<SlotRange[]> ranges_;
  std::size_t count_ = rans::kLanes;
  std::size_t room_ = 0;
  std::vector<LaneSpan> spans_;
};

/// Zeros follow the end of its bytes. rans-inl.h takes the symbols of the lanes.
class RansDecoder {
 public:
  explicit RansDecoder(std::span<const std::uint8_t> bytes) : bytes_(bytes) {
    for (int lane = 0; lane < std::ssize(states); ++lane) {
      refill(lane);
      refill(lane);
    }
  }

  /// Of the next single symbol.
  [[nodiscard]] int slot() const { return static_cast<int>(states[rans::kSingle] % rans::kSlots); }

  /// Passes the single symbol whose range holds that slot.
  [[gnu::always_inline]] void take(SlotRange range) {
    std::uint32_t& state = states[rans::kSingle];
    state =
        slot_count(range) * (state >> rans::kSlotBits) + state % rans::kSlots - first_slot(range);
    if (state < rans::kLeastState) refill(rans::kSingle);
  }

  [[gnu::always_inline]] void refill(int lane) {
    const std::uint32_t word =
        next_ + 2 <= bytes_.size() ? bytes_[next_] | bytes_[next_ + 1] << 8U : 0;
    states[lane] = states[lane] << 16U | word;
    next_ += next_ < bytes_.size() ? 2 : 0;
  }

  alignas(64) rans::States states{};

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
};

}  // namespace stipple
