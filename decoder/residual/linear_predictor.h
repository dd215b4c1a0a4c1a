#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "codec/base/unroll.h"

namespace stipple {

/// Predictions and their errors are in sixteenths of a sample.
inline constexpr int kFractionBits = 4;
inline constexpr int kFractionOne = 1 << kFractionBits;

[[nodiscard]] constexpr int nearest_whole(int sixteenths) {
  return (sixteenths + kFractionOne / 2) >> kFractionBits;
}

/// A weighted sum of up to N taps, whose weights learn by normalised least mean squares.
template <std::size_t N>
class LinearPredictor {
 public:
  void clear() {
    count_ = 0;
    sum_ = 0;
    energy_ = kLeastEnergy;
  }

  /// Taps are below 2^20 in size, and come in the same order each time.
  template <std::size_t kCount>
  void add(const std::array<int, kCount>& taps) {
    STIPPLE_UNROLL(16)
    for (std::size_t i = 0; i < kCount; ++i) {
      const std::int64_t tap = taps[i];
      taps_[count_ + i] = tap;
      sum_ += tap * weights_[count_ + i];
      energy_ += tap * tap;
    }
    count_ += kCount;
  }

  /// In sixteenths.
  [[nodiscard]] int predict() const {
    constexpr std::int64_t kLimit = 1 << 21;
    return static_cast<int>(std::clamp(sum_ >> (kWeightBits - kFractionBits), -kLimit, kLimit));
  }

  void learn(int error) {
    const std::int64_t gain =
        error * (std::int64_t{1} << (kWeightBits - kFractionBits + kGuardBits - kSlowness)) /
        energy_;
    STIPPLE_UNROLL(4)
    for (std::size_t i = 0; i < count_; ++i) {
      // The cast may wrap around, which only a damaged file brings about, and which harms nothing.
      weights_[i] = static_cast<int>(weights_[i] + (gain * taps_[i] >> kGuardBits));
    }
  }

 private:
  static constexpr int kWeightBits = 24;
  static constexpr int kGuardBits = 16;
  // It corrects 2^-kSlowness of each error.
  static constexpr int kSlowness = 5;
  // Weaker taps are mostly rounding, and teach little.
  static constexpr int kLeastEnergy = 48;

  std::size_t count_ = 0;
  std::int64_t sum_ = 0;
  std::int64_t energy_ = kLeastEnergy;
  std::array<std::int64_t, N> taps_{};
  std::array<int, N> weights_{};
};

}  // namespace stipple
