// Codes a sample's offset from a guess, by questions whose odds are mixed from its surroundings.

#if defined(STIPPLE_STRONG_QUESTIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_STRONG_QUESTIONS_INL_H
#undef STIPPLE_STRONG_QUESTIONS_INL_H
#else
#define STIPPLE_STRONG_QUESTIONS_INL_H
#endif

#include "decoder/strong/predictor-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE::strong_kernel {

class OffsetCoder {
 public:
  OffsetCoder(EitherCoder& coder, Mixer& mixer, const Surroundings& at)
      : coder_(coder), mixer_(mixer), at_(at) {}

  /// Returns the code. `misses` says that it is known not to be the guess.
  HWY_INLINE int code(int wanted, int guess, const SampleForecast& forecast, bool misses) {
    constexpr int kWidthPerScale = 20;  // In 256ths.
    guess_ = guess;
    forecast_ = &forecast;
    voters_.valid = at_.valid;
    voters_.set(at_.values, guess);
    per_scale_ = 4 / static_cast<float>(at_.scale + 4);
    scale_steps_ = octave_steps(at_.scale / 4, 0);
    prepare_lanes();
    const OffsetForecast offset{
        guess, at_.levels - 1 - guess, forecast.predicted >= 16 * guess ? 1 : -1,
        std::max(octave_steps(at_.scale * kWidthPerScale >> 8, 0) - 1, 0), misses};
    return guess + code_by_thresholds(coder_, wanted - guess, offset, voters_,
                                      [this](const Question& question, bool answer)
                                          HWY_ATTR { return ask(question, answer); });
  }

 private:
  // The first group of contexts, a lane each. Each hashes the kind of question, its nearest voters,
  // and by how many octaves one or two values lie beyond its edge.
  //
  //   lane   yes  no   values                                    and
  //   0                the prediction in scales, half octaves    the scale
  //   1      4    6    the same, coarsely
  //   2      8    10
  //   3      22
  //   4                                                          the numbers of voters, the width
  //   5      2                                                   the edge itself
  //   6                W and N
  //   7                the plane and NE
  using Lanes = std::array<std::uint32_t, Mixer::kGroup>;
  using Fractions = std::array<float, Mixer::kGroup>;

  HWY_INLINE static Ids in_lane(int first, int lane, int value, Ids others) {
    return hn::IfThenElse(hn::Iota(IdTag(), first) == ids(lane), ids(value), others);
  }

  // What all questions about a sample share.
  HWY_INLINE void prepare_lanes() {
    static constexpr Fractions kInScales{2, 0.25F};
    static constexpr Fractions kInHalves{0, 0, 0, 0, 0, 0, 0.125F, 0.125F};
    const GroupTag floats;
    for (int i = 0; i < Mixer::kGroup; i += kIdLanes) {
      const auto put = [&](Ids sixteenths, Fractions& to) HWY_ATTR {
        const auto offsets =
            hn::BitCast(hn::RebindToSigned<IdTag>(), sixteenths - ids(16 * guess_));
        hn::StoreU(hn::ConvertTo(floats, offsets), floats, &to[i]);
      };
      put(in_lane(i, 6, 16 * at_.near(kWest),
                  in_lane(i, 7, 16 * forecast_->plane, ids(forecast_->predicted))),
          first_values_);
      put(in_lane(i, 6, 16 * at_.near(kNorth), ids(16 * at_.near(kNorthEast))), second_values_);
      hn::StoreU(hn::LoadU(floats, &kInScales[i]) * hn::Set(floats, per_scale_) +
                     hn::LoadU(floats, &kInHalves[i]),
                 floats, &units_[i]);
      hn::StoreU(ids(8 * at_.order) + in_lane(i, 0, 32 * scale_steps_, ids(0)), IdTag(),
                 &types_[i]);
    }
  }

  HWY_INLINE void add_own_contexts(const Question& question, ContextList& contexts) const {
    constexpr float kFarthestLead = 24;
    // Of a float, these keep the sign and the exponent, or one more bit.
    constexpr std::uint32_t kOctaves = UINT32_MAX << 23;
    constexpr std::uint32_t kHalfOctaves = UINT32_MAX << 22;
    static constexpr Lanes kYes{0, kNearest<4>, kNearest<8>, kNearest<22>, 0, kNearest<2>};
    static constexpr Lanes kNo{0, kNearest<6>, kNearest<10>};
    static constexpr Lanes kFirstSteps{kHalfOctaves, kOctaves, 0, 0, 0, 0, kOctaves, kOctaves};
    static constexpr Lanes kSecondSteps{0, 0, 0, 0, 0, 0, kOctaves, kOctaves};
    const auto [kind, yes, no, edge, direction, width] = question;
    const GroupTag floats;
    const auto past = hn::Set(floats, static_cast<float>(8 * edge));
    for (int i = 0; i < Mixer::kGroup; i += kIdLanes) {
      const auto lanes = [i](const Lanes& all) HWY_ATTR { return hn::LoadU(IdTag(), &all[i]); };
      const auto unit =
          hn::LoadU(floats, &units_[i]) * hn::Set(floats, static_cast<float>(direction));
      const auto steps = [&](const Fractions& values, const Lanes& fineness) HWY_ATTR {
        const auto lead = hn::Min(
            hn::Max((hn::LoadU(floats, &values[i]) - past) * unit, hn::Set(floats, -kFarthestLead)),
            hn::Set(floats, kFarthestLead));
        // Adding zero leaves no negative zero.
        return hn::And(hn::BitCast(IdTag(), hn::Trunc(lead) + hn::Zero(floats)), lanes(fineness));
      };
      Ids small = hn::ShiftRight<10>(steps(first_values_, kFirstSteps)) +
                  hn::ShiftRight<21>(steps(second_values_, kSecondSteps));
      small = in_lane(i, 4, (count_of(yes) * 32 + count_of(no)) * 4 + std::min(width, 3), small);
      small = in_lane(i, 5, 2 * (2 * guess_ + edge) + direction, small);
      contexts.add_lanes(hn::Xor(hn::And(ids(yes), lanes(kYes)) * ids(0x2F0B4C47U),
                                 (lanes(types_) + ids(kind)) * ids(0x632BE5ABU)) +
                         (hn::And(ids(no), lanes(kNo)) + small) * ids(0x85EBCA6BU));
    }
  }

  HWY_NOINLINE bool ask(const Question& question, bool answer) {
    if (at_.is_guided()) return ask_guided(question, answer);
    ContextList contexts;
    add_own_contexts(question, contexts);
    return code_mixed_inline(coder_, answer, mixer_, question.kind, contexts);
  }

  HWY_NOINLINE bool ask_guided(const Question& question, bool answer) {
    ContextList contexts;
    add_own_contexts(question, contexts);
    const int edge = question.edge;
    const int direction = question.direction;
    const ContextId type = 8 * at_.order + question.kind;
    // How far a value lies beyond the edge, in half codes.
    const auto beyond = [&](int code) HWY_ATTR {
      return steps_of((2 * (code - guess_) - edge) * direction, 1);
    };
    const auto lead = static_cast<int>(
        static_cast<float>((forecast_->predicted - 16 * guess_ - 8 * edge) * direction) *
        per_scale_);
    const int like_west = at_.near(kWest) - forecast_->changes[kWest];
    const int like_north = at_.near(kNorth) - forecast_->changes[kNorth];
    contexts.add(type, beyond(like_west), beyond(like_north), at_.order > 0 ? at_.parity : 0);
    if (at_.order > 0) {
      contexts.add(type, steps_of(lead / 2, 1), scale_steps_,
                   octave_steps(at_.own[-1].errors.at(at_.x).miss / 4, 1));
      contexts.add(type, 2 * guess_ + edge, direction, at_.own[-1].cells.at(at_.x),
                   at_.order > 1 ? at_.own[-2].cells.at(at_.x) : 0);
    }
    if (at_.has_before) {
      std::uint32_t votes = 0;
      STIPPLE_UNROLL(9)
      for (const auto to : kAroundBefore) {
        const int lies = ((at_.own->before.at(at_.x, to) & ~1) - 2 * guess_ - edge) * direction;
        votes = 2 * votes + ((question.kind == Question::kGuess ? lies == 0 : lies > 0) ? 1 : 0);
      }
      const Cell own = at_.own->before.at(at_.x);
      contexts.add(type, votes, question.yes & kNearest<4>);
      contexts.add(type, is_hole(own) ? 99 : beyond(code_in(own)), steps_of(lead / 2, 0),
                   steps_of(like_west + like_north - own, 0));
    }
    return code_mixed(coder_, answer, mixer_, question.kind, contexts);
  }

  EitherCoder& coder_;
  Mixer& mixer_;
  const Surroundings& at_;

  // About the sample being coded.
  const SampleForecast* forecast_ = nullptr;
  Voters voters_{};
  int guess_ = 0;
  int scale_steps_ = 0;
  float per_scale_ = 0;
  Fractions first_values_{};
  Fractions second_values_{};
  Fractions units_{};
  Lanes types_{};
};

}  // namespace stipple::HWY_NAMESPACE::strong_kernel
HWY_AFTER_NAMESPACE();

#endif
