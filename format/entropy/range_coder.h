#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// A binary range coder. Both directions have the same code() call, which returns the bit and in
// the decoder ignores the one passed, so that each piece of syntax is written once for both.

namespace stipple {

/// The chance of a one, in 65536ths, from 1 to 65535.
using Probability = int;
inline constexpr Probability kCertain = 1 << 16;
inline constexpr Probability kEvenOdds = kCertain / 2;

namespace range_coder {

/// A byte moves whenever the range falls below this.
inline constexpr std::uint32_t kMinRange = 1U << 24U;

/// A one takes this much of the range, at its lower end.
inline std::uint32_t share_of_one(std::uint32_t range, Probability one) {
  return static_cast<std::uint32_t>((std::uint64_t{range} * static_cast<std::uint32_t>(one)) >>
                                    16U);
}

}  // namespace range_coder

class RangeEncoder {
 public:
  static constexpr bool kDecodes = false;

  [[gnu::always_inline]] bool code(bool bit, Probability one) {
    const std::uint32_t split = range_coder::share_of_one(range_, one);
    if (bit) {
      range_ = split;
    } else {
      add_to_low(split);
      range_ -= split;
    }
    for (; range_ < range_coder::kMinRange; range_ <<= 8U) shift_out();
    return bit;
  }

  /// So far. finish() may drop zeros from their end.
  [[nodiscard]] std::size_t size() const { return bytes_.size(); }

  /// The shortest bytes that, followed by zeros, decode to the bits coded.
  [[nodiscard]] std::vector<std::uint8_t> finish() && {
    // The range is at least kMinRange, so it holds a number with three zero bytes.
    add_to_low((0U - low_) % range_coder::kMinRange);
    shift_out();
    while (!bytes_.empty() && bytes_.back() == 0) bytes_.pop_back();
    return std::move(bytes_);
  }

 private:
  void add_to_low(std::uint32_t amount) {
    low_ += amount;
    if (low_ >= amount) return;
    for (auto byte = bytes_.rbegin(); ++*byte == 0;) ++byte;  // The carry.
  }

  [[gnu::noinline]] void shift_out() {
    bytes_.push_back(static_cast<std::uint8_t>(low_ >> 24U));
    low_ <<= 8U;
  }

  std::vector<std::uint8_t> bytes_;
  std::uint32_t low_ = 0;
  std::uint32_t range_ = UINT32_MAX;
};

class RangeDecoder {
 public:
  static constexpr bool kDecodes = true;

  explicit RangeDecoder(std::span<const std::uint8_t> bytes) : bytes_(bytes) {
    for (int i = 0; i < 4; ++i) shift_in();
  }

  [[gnu::always_inline]] bool code(bool /*unknown*/, Probability one) {
    const std::uint32_t split = range_coder::share_of_one(range_, one);
    const bool bit = offset_ < split;
    if (bit) {
      range_ = split;
    } else {
      offset_ -= split;
      range_ -= split;
    }
    for (; range_ < range_coder::kMinRange; range_ <<= 8U) shift_in();
    return bit;
  }

 private:
  void shift_in() { offset_ = offset_ << 8U | (next_ < bytes_.size() ? bytes_[next_++] : 0U); }

  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
  std::uint32_t offset_ = 0;
  std::uint32_t range_ = UINT32_MAX;
};

}  // namespace stipple
