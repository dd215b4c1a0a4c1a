#pragma once

#include <algorithm>
#include <cstdint>

#include "format/entropy/range_coder.h"

namespace stipple {

/// The odds of one context, for decisions that are too many and too certain to mix.
class Counter {
 public:
  template <class Coder>
  [[gnu::always_inline]] bool code(Coder& coder, bool bit) {
    bit = coder.code(bit, std::clamp(one_ >> 12, 1, kCertain - 1));
    // The step halves whenever the count doubles.
    one_ += ((bit ? 1 << 28 : 0) - one_) >> shift_;
    if (shift_ < kSlowest && ++count_ >> shift_ != 0) ++shift_;
    return bit;
  }

 private:
  static constexpr int kSlowest = 10;

  /// In 2^-28.
  int one_ = 1 << 27;
  std::uint16_t count_ = 0;
  std::uint16_t shift_ = 2;
};

}  // namespace stipple
