// Codes whether a sample is a hole, and of which kind.

#if defined(STIPPLE_STRONG_HOLES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_STRONG_HOLES_INL_H
#undef STIPPLE_STRONG_HOLES_INL_H
#else
#define STIPPLE_STRONG_HOLES_INL_H
#endif

#include "decoder/strong/surroundings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE::strong_kernel {

class HoleCoder {
 public:
  HoleCoder(EitherCoder& coder, Model& model, const Surroundings& at, int kinds)
      : coder_(coder),
        mixer_(model.mixer),
        learnt_(model.channels[at.order]),
        at_(at),
        kinds_(kinds) {}

  [[nodiscard]] bool has_holes() const { return kinds_ > 0; }

  HWY_INLINE bool code_is_hole(bool answer) {
    const std::uint32_t valid = at_.valid;
    const std::uint32_t guide = holes_of_guide();
    const int scale = std::min(octave_steps(at_.scale, 0), 14);
    // Far from any outline, the answer is all but certain.
    if ((valid & kNearest<12>) == kNearest<12> && guide == 0)
      return learnt_.holes[2 * scale + (valid == Surroundings::kAll ? 1 : 0)].code(coder_, answer);
    if ((valid & kNearest<12>) == 0 && (guide == 0x1FF || !at_.has_before))
      return learnt_.holes[30 + guide % 2 * 2 + (valid == 0 ? 1 : 0)].code(coder_, answer);
    const int roughness = std::abs(at_.near(kWest) - at_.near(kNorth)) +
                          std::abs(at_.near(kNorth) - at_.near(kNorthEast));
    constexpr ContextId kHoles = 0xABCDEF;
    ContextList contexts;
    contexts.add(kHoles, valid & kNearest<4>, scale);
    contexts.add(kHoles, valid & kNearest<12>);
    contexts.add(kHoles, valid & kNearest<22>);
    contexts.add(kHoles, valid & kNearest<6>, steps_of(roughness, 1));
    contexts.add(kHoles, valid & kNearest<2>, at_.x);
    contexts.add(kHoles, valid & kNearest<4>, count_of(valid));
    contexts.add(kHoles, valid & kNearest<2>, at_.first_valid() * 32 / at_.levels);
    contexts.add(kHoles, valid);
    if (at_.is_guided()) {
      contexts.add(kHoles, valid & kNearest<4>, guide);
      contexts.add(kHoles, valid & kNearest<6>, guide >> kOwnBefore, count_of(guide));
    }
    return code_mixed(coder_, answer, mixer_, kHoleHead, contexts);
  }

  int code_kind(int kind) {
    if (kinds_ == 1) return 0;
    if (kinds_above_.empty()) kinds_above_.resize(kKindColumns);
    std::uint8_t& above = kinds_above_[at_.x % kKindColumns];
    kind = code_by_bisection(kind, 0, kinds_ - 1, [&](int middle, bool answer) HWY_ATTR {
      ContextList contexts;
      contexts.add(0xFEDCBA, middle, learnt_.last_kind, above, at_.valid & kNearest<2>);
      contexts.add(0xFEDCBA, middle, learnt_.last_kind, kinds_above_[(at_.x + 1) % kKindColumns],
                   above, at_.valid & kNearest<4>);
      return code_mixed(coder_, answer, mixer_, kKindHead, contexts);
    });
    above = static_cast<std::uint8_t>(learnt_.last_kind = kind);
    return kind;
  }

 private:
  static constexpr int kKindColumns = 1 << 12;

  // A bit for each hole around the sample in the channel before, or else the frame before.
  [[nodiscard]] HWY_INLINE std::uint32_t holes_of_guide() const {
    std::uint32_t holes = 0;
    if (at_.order > 0) return is_hole(at_.own[-1].cells.at(at_.x)) ? 0x1FF : 0;
    for (int i = 0; at_.has_before && i < std::ssize(kAroundBefore); ++i)
      holes |= static_cast<std::uint32_t>(is_hole(at_.own->before.at(at_.x, kAroundBefore[i])))
               << i;
    return holes;
  }

  EitherCoder& coder_;
  Mixer& mixer_;
  ChannelModel& learnt_;
  const Surroundings& at_;
  int kinds_;
  /// The kind of the last hole in each column.
  std::vector<std::uint8_t> kinds_above_;
};

}  // namespace stipple::HWY_NAMESPACE::strong_kernel
HWY_AFTER_NAMESPACE();

#endif
