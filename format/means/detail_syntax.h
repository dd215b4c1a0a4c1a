#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "format/logistic.h"

// A split of region means stores a quantum: by how many steps it differs from its forecast. That
// is coded as questions: is it other than zero, is it negative, is it beyond 1, 2, 4..., and then
// its lower bits. The forecast gives the odds of each answer, and the adaptive model corrects them.

namespace stipple {

struct SplitOdds {
  Logit nonzero = 0;
  Logit negative = 0;
  Logit beyond_one = 0;
  /// For beyond 2. Each further doubling is kOctaveFall less likely than the one before.
  Logit beyond_two = 0;

  static constexpr Logit kOctaveFall = 3 * kLogitOne / 2;
};

/// Which split of which grid.
struct SplitPlace {
  int depth = 0;
  int direction = 0;
};

/// The adaptive model of one plane in one stream.
class SplitSyntax {
 public:
  static constexpr int kMaxOctaves = 22;
  static constexpr int kCalmClasses = 8;

  /// Calm cells are asked about in runs of this many columns.
  static constexpr int kRun = 16;

  SplitSyntax() : model_(std::array<std::int16_t, kContexts>{}, kEvidence * kCertain) {
    for (int depth = 0; depth < kDepths; ++depth)
      model_.weights()[kRunByDepth + depth].evidence = kCertain;
  }

  /// Whether a grid has any quanta in this stream. Most have, down to some depth.
  template <class Coder>
  bool code_has_splits(Coder& coder, bool has_splits) {
    had_splits_ = coder.code(has_splits, had_splits_ ? kCertain * 7 / 8 : kCertain / 4);
    return had_splits_;
  }

  /// Whether any calm cell of a run has splits after all. `stir` is the sum of their classes.
  template <class Coder>
  bool code_run_wakes(Coder& coder, int depth, int stir, bool wakes) {
    const auto octave = static_cast<int>(std::bit_width(static_cast<unsigned>(stir)));
    return model_.code(coder, wakes, kRunLogit + octave * kRunLogitPerOctave,
                       Contexts{kRunByDepth + std::min(depth, kDepths - 1), kRunByStir + octave});
  }

  /// Whether a calm cell of such a run has.
  template <class Coder>
  bool code_wake(Coder& coder, int calm, bool is_first, bool wakes) {
    return model_.code(coder, wakes,
                       (is_first ? kFirstWakeLogit : kNextWakeLogit) + calm * kWakeLogitPerClass,
                       Contexts{kWakeByOrder + (is_first ? 0 : 1), kWakeByCalm + calm});
  }

  template <class Coder>
  int code_quantum(Coder& coder, SplitPlace place, const SplitOdds& odds, int quantum) {
    return ask_all(place, odds, quantum, [&](bool answer, Logit logit, const Contexts& contexts) {
      return model_.code(coder, answer, logit, contexts);
    });
  }

  /// Calls visit(p) with the chance of each answer that would code a quantum.
  template <class Visit>
  void for_each_chance(SplitPlace place, const SplitOdds& odds, int quantum,
                       const Visit& visit) const {
    ask_all(place, odds, quantum, [&](bool answer, Logit logit, const Contexts& contexts) {
      const Probability yes = model_.chance(logit, contexts);
      visit(answer ? yes : kCertain - yes);
      return answer;
    });
  }

 private:
  using Contexts = std::array<int, 2>;
  enum Question { kNonzero, kNegative, kBeyond, kFirstBit = kBeyond + 4, kLowBit, kQuestions };

  static constexpr int kDepths = 5;
  static constexpr int kConfidences = 12;
  static constexpr int kByPlace = 0;
  static constexpr int kByConfidence = kByPlace + kQuestions * kDepths * 3;
  static constexpr int kRunByDepth = kByConfidence + kQuestions * kConfidences;
  static constexpr int kRunByStir = kRunByDepth + kDepths;
  static constexpr int kWakeByOrder = kRunByStir + 8;
  static constexpr int kWakeByCalm = kWakeByOrder + 2;
  static constexpr int kContexts = kWakeByCalm + kCalmClasses;
  static constexpr int kEvidence = 32;
  static constexpr Logit kRunLogit = -7 * kLogitOne;
  static constexpr Logit kRunLogitPerOctave = kLogitOne / 2;
  static constexpr Logit kFirstWakeLogit = -3 * kLogitOne;
  static constexpr Logit kNextWakeLogit = -5 * kLogitOne;
  static constexpr Logit kWakeLogitPerClass = kLogitOne / 3;
  static constexpr Logit kFirstBitLogit = -kLogitOne / 2;  // The upper half is the rarer.

  template <class Answer>
  static int ask_all(SplitPlace place, const SplitOdds& odds, int quantum, const Answer& answer) {
    const int where = std::min(place.depth, kDepths - 1) * 3 + place.direction;
    const auto ask = [&](int question, bool yes, Logit logit) {
      const int confidence = std::clamp((logit >> 16) + 8, 0, kConfidences - 1);
      return answer(yes, logit,
                    {kByPlace + question * kDepths * 3 + where,
                     kByConfidence + question * kConfidences + confidence});
    };
    if (!ask(kNonzero, quantum != 0, odds.nonzero)) return 0;
    const bool negative = ask(kNegative, quantum < 0, odds.negative);
    const int rest = std::abs(quantum) - 1;
    int octaves = 0;  // The bit width of the rest.
    for (Logit logit = odds.beyond_one;
         octaves < kMaxOctaves &&
         ask(std::min(kBeyond + octaves, kFirstBit - 1), rest >> octaves != 0, logit);
         ++octaves) {
      // Even the least expected outlier stays affordable.
      logit = std::max(odds.beyond_two - octaves * SplitOdds::kOctaveFall, -3 * kLogitOne);
    }
    int result = std::min(octaves, 1);
    for (int bit = octaves - 2; bit >= 0; --bit) {
      const bool is_first = bit == octaves - 2;
      const bool one = ask(is_first ? kFirstBit : kLowBit, (rest >> bit & 1) != 0,
                           is_first ? kFirstBitLogit : 0);
      result = 2 * result + (one ? 1 : 0);
    }
    return negative ? -1 - result : 1 + result;
  }

  LogisticModel model_;
  bool had_splits_ = true;
};

}  // namespace stipple
