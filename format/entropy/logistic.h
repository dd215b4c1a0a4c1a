#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "codec/base/unroll.h"
#include "format/entropy/range_coder.h"

// Adaptive logistic regression on contexts, in integers: the log-odds of a bit are the sum of one
// learned weight for each of its contexts. Unlike a counter for each combination of contexts, this
// learns enough from the few hundred points of a preview.

namespace stipple {

/// Natural log-odds, in 65536ths.
using Logit = int;
inline constexpr Logit kLogitOne = 1 << 16;

namespace logistic {

inline constexpr int kStepShift = 11;   // The table has 32 entries for each unit of log-odds,
inline constexpr int kReach = 11 * 32;  // and ends where 16-bit probabilities do.
extern const std::array<std::uint16_t, 2 * kReach + 1> kSquash;

}  // namespace logistic

/// 1 / (1 + e^-x).
[[nodiscard]] inline Probability squash(Logit x) {
  using namespace logistic;
  const int nearest = (x + (1 << (kStepShift - 1))) >> kStepShift;
  return kSquash[kReach + std::clamp(nearest, -kReach, kReach)];
}

/// The inverse of squash().
[[nodiscard]] Logit stretch(Probability p);

class LogisticModel {
 public:
  struct Weight {
    Logit logit = 0;
    /// The sum of p (1 - p) over the bits seen, in 65536ths: the larger, the slower it learns.
    int evidence = 0;
  };

  /// Starts from trained log-odds, in 256ths, as if each had seen `evidence`, of kCertain or more.
  LogisticModel(std::span<const std::int16_t> prior, int evidence);

  [[nodiscard]] std::span<Weight> weights() { return weights_; }

  /// The chance of a one: its log-odds are `offset` plus the weights of its contexts.
  template <std::size_t N>
  [[nodiscard]] Probability chance(Logit offset, const std::array<int, N>& contexts) const {
    STIPPLE_UNROLL(4)
    for (const int context : contexts) offset += weights_[context].logit;
    return squash(offset);
  }

  /// Codes a bit at that chance, and learns from it.
  template <class Coder, std::size_t N>
  [[gnu::always_inline]] bool code(Coder& coder, bool bit, Logit offset,
                                   const std::array<int, N>& contexts) {
    const Probability one = chance(offset, contexts);
    bit = coder.code(bit, one);
    const int error = (bit ? kCertain : 0) - one;
    const int variance = (one * ((kCertain - one) >> 2) >> 14) + 1;
    STIPPLE_UNROLL(4)
    for (const int context : contexts) {
      Weight& weight = weights_[context];
      weight.evidence = std::min(weight.evidence + variance, kMaxEvidence);
      // A Newton step, error / evidence, to within 3/4 to 3/2: a division would stall the next bit.
      const auto shift =
          static_cast<int>(std::bit_width(static_cast<unsigned>(weight.evidence) >> 15U));
      const int step = (3 * error + (1 << (shift - 1))) >> shift;
      weight.logit = std::clamp(weight.logit + step, -kMaxLogit, kMaxLogit);
    }
    return bit;
  }

 private:
  static constexpr int kMaxEvidence = 400 * kCertain;  // Never quite stop learning.
  static constexpr Logit kMaxLogit = 16 * kLogitOne;

  std::vector<Weight> weights_;
};

}  // namespace stipple
