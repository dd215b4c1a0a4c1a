#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "codec/base/unroll.h"
#include "decoder/residual/linear_predictor.h"
#include "decoder/residual/window.h"

namespace stipple {

/// A linear prediction from those of 48 earlier samples that lie on the same surface as an anchor.
/// It learns by least mean squares, in 16-bit numbers that wrap around.
class SurfacePredictor {
 public:
  /// In sixteenths of a level above the anchor. `near` is the window at `at`.
  [[nodiscard]] int predict(const SampleWindow& near, const std::uint16_t* at, std::ptrdiff_t up,
                            int anchor) {
    // Stereo matching works in blocks, whose noise is correlated over some ten pixels.
    taps_ = {near[0], near[1], near[2], near[3], widened(at + up + 5), widened(at + up - 11)};
    WindowRow sums{};
    STIPPLE_UNROLL(8)
    for (std::size_t row = 0; row < kRows; ++row) {
      const WindowRow steps = taps_[row] - static_cast<std::uint16_t>(anchor);
      taps_[row] = steps & std::bit_cast<WindowRow>(steps + kReach <= 2 * kReach);
      sums += taps_[row] * std::bit_cast<WindowRow>(std::bit_cast<SignedRow>(weights_[row]) >>
                                                    (kWeightBits - kSumBits));
    }
    std::uint16_t sum = 0;
    for (int lane = 0; lane < kWindowLanes; ++lane) sum += sums[lane];
    sum_ = static_cast<std::int16_t>(sum);
    return (sum_ * kFractionOne + kSumOne / 2) >> kSumBits;
  }

  /// `step` is the sample less the anchor.
  void learn(int step) {
    if (std::abs(step) > kReach / 2) return;
    const int rate = kLastRate + kFirstRate * kHalfLife / (kHalfLife + seen_++);
    const auto gain =
        static_cast<std::uint16_t>(((step * kSumOne - sum_) * rate + kSumOne / 2) >> kSumBits);
    STIPPLE_UNROLL(8)
    for (std::size_t row = 0; row < kRows; ++row) weights_[row] += taps_[row] * gain;
  }

 private:
  // A sample further than this from the anchor lies on another surface.
  static constexpr int kReach = 4;
  static constexpr std::size_t kRows = 6;
  static constexpr int kWeightBits = 15;
  static constexpr int kSumBits = 10;
  static constexpr int kSumOne = 1 << kSumBits;
  // The rate of learning falls with the samples seen.
  static constexpr int kFirstRate = 50;
  static constexpr int kLastRate = 4;
  static constexpr int kHalfLife = 1024;

  std::array<WindowRow, kRows> taps_{};
  std::array<WindowRow, kRows> weights_{};
  int sum_ = 0;
  int seen_ = 0;
};

}  // namespace stipple
