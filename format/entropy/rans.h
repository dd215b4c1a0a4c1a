#pragma once

#include <cstdint>
#include <span>

#include "format/entropy/stream.h"

// Range asymmetric numeral systems, after Duda. Symbols take turns among four states, so that a
// processor can work on four at once.

namespace stipple {

namespace rans {

/// A symbol is a range of this many slots.
inline constexpr unsigned kSlotBits = 15;
inline constexpr std::uint32_t kSlots = 1U << kSlotBits;
/// A state stays from here up to 2^16 times as much.
inline constexpr std::uint64_t kLeastState = 1U << 24U;
inline constexpr std::size_t kStateBytes = 5;
inline constexpr std::size_t kStates = 4;

}  // namespace rans

/// A symbol's first slot, and how many it has.
struct SlotRange {
  std::uint16_t first;
  std::uint16_t count;
};

/// The stream of these symbols. rANS writes the last one first.
[[nodiscard]] Stream write_rans(std::span<const SlotRange> symbols);

/// Zeros follow the end of its bytes.
class RansDecoder {
 public:
  explicit RansDecoder(std::span<const std::uint8_t> bytes) : bytes_(bytes) {
    for (std::uint64_t* state : {&first_, &second_, &third_, &fourth_}) {
      for (std::size_t i = 0; i < rans::kStateBytes; ++i) *state |= byte_at(next_++) << (8 * i);
    }
  }

  /// Of the next symbol.
  [[nodiscard]] int slot() const { return static_cast<int>(first_ % rans::kSlots); }

  /// Passes the symbol whose range holds that slot.
  [[gnu::always_inline]] void take(SlotRange range) {
    std::uint64_t state = range.count * (first_ >> rans::kSlotBits) + (slot() - range.first);
    // Without a branch, as no one can foresee when a state runs low.
    const std::uint64_t is_low = state < rans::kLeastState ? 1 : 0;
    const std::uint64_t word = next_ + 2 <= bytes_.size()
                                   ? bytes_[next_] | std::uint64_t{bytes_[next_ + 1]} << 8U
                                   : byte_at(next_);
    state = state << (16 * is_low) | (word & (0 - is_low));
    next_ += 2 * is_low;
    first_ = second_;
    second_ = third_;
    third_ = fourth_;
    fourth_ = state;
  }

 private:
  [[nodiscard]] std::uint64_t byte_at(std::size_t at) const {
    return at < bytes_.size() ? bytes_[at] : 0;
  }

  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
  // Not an array, so that they stay in registers.
  std::uint64_t first_ = 0;
  std::uint64_t second_ = 0;
  std::uint64_t third_ = 0;
  std::uint64_t fourth_ = 0;
};

}  // namespace stipple
