#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>

#include "format/entropy/binarisations.h"
#include "format/entropy/logistic.h"

// A detail of region means stores a coefficient: by how many steps it differs from its forecast.
// That is coded as questions: is it other than zero, is it negative, is it beyond 1, 2, 4..., and
// then its lower bits. The forecast gives the odds of each answer, and the adaptive model corrects
// them.

namespace stipple {

struct DetailOdds {
  Logit nonzero = 0;
  Logit negative = 0;
  Logit beyond_one = 0;
  /// For beyond 2. Each further doubling is kOctaveFall less likely than the one before.
  Logit beyond_two = 0;

  static constexpr Logit kOctaveFall = 3 * kLogitOne / 2;
};

/// Which detail of which grid.
struct DetailPlace {
  int depth = 0;
  int direction = 0;
};

/// The adaptive model of one plane in one stream.
class DetailSyntax {
 public:
  static constexpr int kMaxOctaves = 22;
  static constexpr int kActivityClasses = 8;

  /// Skipped cells are asked about in runs of this many columns.
  static constexpr int kRun = 16;

  DetailSyntax() : model_(std::array<std::int16_t, kContexts>{}, kEvidence * kCertain) {
    for (int depth = 0; depth < kDepths; ++depth)
      model_.weights()[kRunByDepth + depth].evidence = kCertain;
  }

  /// Whether a grid has any coefficients in this stream. Most have, down to some depth.
  template <class Coder>
  bool code_has_details(Coder& coder, bool has_details) {
    had_details_ = coder.code(has_details, had_details_ ? kCertain * 7 / 8 : kCertain / 4);
    return had_details_;
  }

  /// Whether any skipped cell of a run has details after all. `activity` is the sum of their
  /// classes.
  template <class Coder>
  bool code_run_significance(Coder& coder, int depth, int activity, bool significant) {
    const auto octave = static_cast<int>(std::bit_width(static_cast<unsigned>(activity)));
    return model_.code(
        coder, significant, kRunLogit + octave * kRunLogitPerOctave,
        Contexts{kRunByDepth + std::min(depth, kDepths - 1), kRunByActivity + octave});
  }

  /// Whether a skipped cell of such a run has.
  template <class Coder>
  bool code_significance(Coder& coder, int activity, bool is_first, bool significant) {
    return model_.code(
        coder, significant,
        (is_first ? kFirstSignificanceLogit : kNextSignificanceLogit) +
            activity * kSignificanceLogitPerClass,
        Contexts{kSignificanceByOrder + (is_first ? 0 : 1), kSignificantByActivity + activity});
  }

  template <class Coder>
  int code_coefficient(Coder& coder, DetailPlace place, const DetailOdds& odds, int coefficient) {
    return ask_all(place, odds, coefficient,
                   [&](bool answer, Logit logit, const Contexts& contexts) {
                     return model_.code(coder, answer, logit, contexts);
                   });
  }

  /// Calls visit(p) with the chance of each answer that would code a coefficient.
  template <class Visit>
  void for_each_chance(DetailPlace place, const DetailOdds& odds, int coefficient,
                       const Visit& visit) const {
    ask_all(place, odds, coefficient, [&](bool answer, Logit logit, const Contexts& contexts) {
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
  static constexpr int kRunByActivity = kRunByDepth + kDepths;
  static constexpr int kSignificanceByOrder = kRunByActivity + 8;
  static constexpr int kSignificantByActivity = kSignificanceByOrder + 2;
  static constexpr int kContexts = kSignificantByActivity + kActivityClasses;
  static constexpr int kEvidence = 32;
  static constexpr Logit kRunLogit = -7 * kLogitOne;
  static constexpr Logit kRunLogitPerOctave = kLogitOne / 2;
  static constexpr Logit kFirstSignificanceLogit = -3 * kLogitOne;
  static constexpr Logit kNextSignificanceLogit = -5 * kLogitOne;
  static constexpr Logit kSignificanceLogitPerClass = kLogitOne / 3;
  static constexpr Logit kFirstBitLogit = -kLogitOne / 2;  // The upper half is the rarer.

  template <class Answer>
  static int ask_all(DetailPlace place, const DetailOdds& odds, int coefficient,
                     const Answer& answer) {
    const int where = std::min(place.depth, kDepths - 1) * 3 + place.direction;
    const auto ask = [&](int question, bool yes, Logit logit) {
      const int confidence = std::clamp((logit >> 16) + 8, 0, kConfidences - 1);
      return answer(yes, logit,
                    {kByPlace + question * kDepths * 3 + where,
                     kByConfidence + question * kConfidences + confidence});
    };
    if (!ask(kNonzero, coefficient != 0, odds.nonzero)) return 0;
    const bool negative = ask(kNegative, coefficient < 0, odds.negative);
    const auto is_wider = [&](int width, bool yes) {
      // Even the least expected outlier stays affordable.
      const Logit later =
          std::max(odds.beyond_two - (width - 1) * DetailOdds::kOctaveFall, -3 * kLogitOne);
      return ask(std::min(kBeyond + width, kFirstBit - 1), yes,
                 width == 0 ? odds.beyond_one : later);
    };
    const auto is_upper = [&](int width, int bit, int /*lower_end*/, bool yes) {
      return bit == width - 2 ? ask(kFirstBit, yes, kFirstBitLogit) : ask(kLowBit, yes, 0);
    };
    const int result =
        code_exp_golomb(std::abs(coefficient) - 1, 0, kMaxOctaves, is_wider, is_upper);
    return negative ? -1 - result : 1 + result;
  }

  LogisticModel model_;
  bool had_details_ = true;
};

}  // namespace stipple
