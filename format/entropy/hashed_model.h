#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "codec/base/unroll.h"
#include "format/entropy/logistic.h"

namespace stipple {

/// Any number that names a situation. Models hash it.
using ContextId = std::uint32_t;

/// One context from several small numbers, or a hash of large ones.
template <class... Rest>
[[nodiscard]] constexpr ContextId context_of(ContextId first, Rest... rest) {
  ((first = first * 0x2F0B4C47U + static_cast<ContextId>(rest)), ...);
  return first;
}

/// The place of a context in a table of 2^bits.
[[nodiscard]] constexpr std::size_t slot_of(ContextId context, int bits) {
  return (context * 0x9E3779B1U) >> (32 - bits);
}

/// 2^fine steps for each octave of a number from 0 to 2^24, and one for each number below those.
[[nodiscard]] constexpr int octave_steps(int value, int fine) {
  // The conversion is exact, and much faster on some processors than counting zeros.
  const int steps = std::bit_cast<int>(static_cast<float>(value)) >> (23 - fine);
  return std::max(steps - ((126 + fine) << fine), std::min(value, 1 << fine));
}

/// octave_steps() that keeps the sign.
[[nodiscard]] constexpr int signed_steps(int value, int fine) {
  const int steps = octave_steps(value < 0 ? -value : value, fine);
  return value < 0 ? -steps : steps;
}

/// The variance of a new weight, in 65536ths. Models of many overlapping contexts want less.
enum class Variance { small = 6000, medium = 12000, large = 30000 };

/// Logistic regression on N hashed contexts with 2^kBits weights each, from no prior. It learns as
/// a Kalman filter that neglects covariances: each weight moves in proportion to its variance, so a
/// rare context learns at once and leaves the common ones undisturbed.
template <std::size_t N, int kBits>
class HashedModel {
 public:
  using Contexts = std::array<ContextId, N>;

  explicit HashedModel(Variance variance) : weights_(N << kBits, {0, static_cast<int>(variance)}) {}

  template <class Coder>
  bool code(Coder& coder, bool bit, const Contexts& contexts) {
    std::array<Weight*, N> used;
    std::uint32_t sum = 0;
    int variance = 0;
    STIPPLE_UNROLL(16)
    for (std::size_t i = 0; i < N; ++i) {
      used[i] = &weights_[(i << kBits) + slot_of(contexts[i], kBits)];
      sum += used[i]->logit;
      variance += used[i]->variance;
    }
    const Probability one = squash(std::min(static_cast<Logit>(sum), 16 * kLogitOne));
    bit = coder.code(bit, one);
    const int spread = one * ((kCertain - one) >> 2) >> 14;
    // 1 / (1 + spread * variance), in 4096ths.
    const int damping = (1 << 24) / ((1 << 12) + (spread * (variance >> 4) >> 16));
    const int error = ((bit ? kCertain : 0) - one) * damping >> 12;
    const int news = spread * damping >> 12;
    STIPPLE_UNROLL(16)
    for (Weight* weight : used) {
      const int own = weight->variance;
      weight->logit += static_cast<std::uint32_t>((error * own + (1 << 15)) >> 16);
      // Rounding down keeps a little variance, with which the weight follows the image.
      weight->variance = own - ((own * own >> 14) * news >> 18);
    }
    return bit;
  }

 private:
  struct Weight {
    /// A Logit that may wrap around, whatever a file holds.
    std::uint32_t logit;
    int variance;
  };

  std::vector<Weight> weights_;
};

}  // namespace stipple
