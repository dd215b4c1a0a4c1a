// Codes a sample of a surface: is it a hole, does it repeat flat surroundings, and else how far
// does it lie from the best guess.

#if defined(STIPPLE_STRONG_SURFACE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_STRONG_SURFACE_INL_H
#undef STIPPLE_STRONG_SURFACE_INL_H
#else
#define STIPPLE_STRONG_SURFACE_INL_H
#endif

#include "decoder/strong/holes-inl.h"
#include "decoder/strong/questions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE::strong_kernel {

class SurfaceCoder {
 public:
  /// The windows of the channels that are coded before this one lie before `own`.
  SurfaceCoder(EitherCoder& coder, Model& model, ChannelWindows* own, int order, int levels,
               int count)
      : coder_(coder),
        learnt_(model.channels[order]),
        at_{own, order, levels},
        holes_(coder, model, at_, count - levels),
        predictor_(learnt_, at_),
        offsets_(coder, model.mixer, at_) {}

  void start_frame(bool has_before) {
    at_.has_before = has_before;
    at_.last = at_.levels / 2;
    predictor_.start_frame();
  }

  /// Notes a sample that was coded in another way.
  HWY_INLINE void note(int x, int code) const {
    at_.own->cells.at(x) = 2 * code;
    at_.own->errors.at(x) = {};
  }

  /// `remembered` is a code that may well be right, or else negative.
  int code(int x, int y, int wanted, int remembered) {
    at_.gather(x, y);
    if (holes_.has_holes() && holes_.code_is_hole(wanted >= at_.levels)) {
      at_.own->cells.at(x) = 2 * at_.first_valid() + 1;
      at_.own->errors.at(x) = {0, at_.scale};
      return at_.levels + holes_.code_kind(wanted - at_.levels);
    }
    const bool may_repeat = at_.is_flat(kNearest<18>) && are_guides_flat();
    if (may_repeat && code_repeats(wanted == at_.near(kWest))) {
      note(x, at_.last = at_.near(kWest));
      return at_.last;
    }
    const SampleForecast& forecast = predictor_.predict_sample();
    const Guesses guesses = guesses_for(forecast, remembered);
    Guesses& hits =
        learnt_.hits[at_.order > 0 ? at_.parity : std::min(octave_steps(at_.scale / 8, 0), 3)];
    const int guess = guesses[may_repeat ? kRepeated : best_of(guesses, hits)];
    const int code = at_.last = offsets_.code(wanted, guess, forecast, may_repeat);
    STIPPLE_UNROLL(5)
    for (int i = 0; i < kGuesses; ++i) {
      if (guesses[i] >= 0) hits[i] += ((guesses[i] == code ? kCertain : 0) - hits[i]) >> 9;
    }
    at_.own->cells.at(x) = 2 * code;
    predictor_.learn_from(code);
    return code;
  }

 private:
  using Guesses = std::array<int, kGuesses>;

  [[nodiscard]] HWY_INLINE bool are_guides_flat() const {
    const int x = at_.x;
    for (int back = 1; back <= at_.order; ++back) {
      if (at_.own[-back].cells.at(x) != at_.own[-back].cells.at(x - 1)) return false;
    }
    return !at_.has_before || at_.own->before.at(x) == at_.own->before.at(x - 1);
  }

  HWY_INLINE bool code_repeats(bool answer) {
    const int context = (at_.is_flat(Surroundings::kAll) ? 2 : 0) + (at_.scale > 0 ? 1 : 0);
    return learnt_.flats[context].code(coder_, answer);
  }

  // Negative for those that there are not.
  [[nodiscard]] HWY_INLINE Guesses guesses_for(const SampleForecast& forecast,
                                               int remembered) const {
    const auto off = [&](int i) { return std::abs(16 * at_.near(i) - forecast.predicted); };
    const int repeated = at_.has(kNearest<2>) ? at_.near(off(kWest) < off(kNorth) ? kWest : kNorth)
                                              : forecast.centre;
    const auto like = [&](int i) {
      const int code = at_.near(i) - forecast.changes[i];
      return at_.is_guided() && at_.has(1U << place_of(i)) && code < at_.levels ? code : -1;
    };
    return {(forecast.predicted + 8) >> 4, repeated, like(kWest), like(kNorth), remembered};
  }

  [[nodiscard]] HWY_INLINE static int best_of(const Guesses& guesses, const Guesses& hits) {
    constexpr int kLeadOfPrediction = 200;
    int best = kPredicted;
    int most = hits[kPredicted] + kLeadOfPrediction;
    STIPPLE_UNROLL(4)
    for (int i = 1; i < kGuesses; ++i) {
      if (guesses[i] >= 0 && hits[i] > most) most = hits[best = i];
    }
    return best;
  }

  EitherCoder& coder_;
  ChannelModel& learnt_;
  Surroundings at_;
  HoleCoder holes_;
  SamplePredictor predictor_;
  OffsetCoder offsets_;
};

}  // namespace stipple::HWY_NAMESPACE::strong_kernel
HWY_AFTER_NAMESPACE();

#endif
