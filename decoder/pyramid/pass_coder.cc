// Codes whether each sample of a pass is a hole, and else the steps from its inpainted value.

#include "decoder/pyramid/pass_coder.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decoder/pyramid/pass_coder.cc"
#include <hwy/foreach_target.h>

#include "decoder/pyramid/inpainter-inl.h"
#include "format/entropy/mixer-inl.h"
#include "format/entropy/thresholds-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace pyramid_kernel {
namespace {

// 2^fine steps for each octave of 1 plus a size.
HWY_INLINE int octaves_of(float size, int fine) {
  return (std::bit_cast<int>(size + 1) >> (23 - fine)) - (127 << fine);
}

HWY_INLINE int signed_octaves(float value, int fine) {
  return octaves_of(std::abs(value), fine) ^ (value < 0 ? -1 : 0);
}

class PassCoder {
 public:
  PassCoder(EitherCoder& coder, Box& box, const Pass& pass, const PassStencil& stencil,
            Model& model)
      : coder_(coder),
        box_(box),
        model_(model),
        inpainter_(box, pass, stencil),
        level_(std::min(pass.level, Model::kLevels - 1)),
        per_step_(1 / static_cast<float>(box.step())) {
    constexpr int kNear = 14;
    for (int i = 2; i < std::ssize(pass.neighbours); ++i) {
      if (i < kNear && pass.opposites[i] > i) pairs_.push_back({i, pass.opposites[i]});
    }
  }

  void code() {
    inpainter_.walk([](int) { return true; },
                    [this](Triple at) HWY_ATTR { return code_sample(at); });
  }

 private:
  enum Head { kHoleHead = Question::kKinds, kKindHead };

  HWY_INLINE Cell code_sample(Triple at) {
    const Inpainted& sample = *(sample_ = &inpainter_.gather(at));
    const int wanted = coder_.reads() ? 0 : box_.wanted(at);
    if (box_.kinds() > 0 && code_is_hole(wanted >= box_.levels()))
      return hole_cell(code_kind(wanted - box_.levels()));
    inpainter_.inpaint();
    const int predicted = sample.predicted;
    const int steps = coder_.reads() ? 0 : box_.steps_to(wanted, predicted);
    const bool is_flat = sample.spread + sample.own_scale + sample.coarse_scale < 1.0F / 64;
    if (is_flat && model_.flats[level_].code(coder_, steps == 0))
      return box_.corrected(predicted, 0);
    describe();
    const OffsetForecast forecast{
        -box_.steps_to(0, predicted), box_.steps_to(box_.levels() - 1, predicted),
        sample.change > 0 ? 1 : -1,
        std::max(octave_steps(static_cast<int>(1.25F * scale_), 0) - 1, 0), is_flat};
    return box_.corrected(predicted,
                          code_by_thresholds(coder_, steps, forecast, voters_,
                                             [this](const Question& question, bool answer)
                                                 HWY_ATTR { return ask(question, answer); }));
  }

  HWY_INLINE bool code_is_hole(bool answer) {
    const std::uint32_t holes = sample_->holes;
    if (holes == 0 || sample_->valid == 0)
      return model_.holes[2 * level_ + (holes == 0 ? 0 : 1)].code(coder_, answer);
    constexpr ContextId kHoles = 0xABCDEF;
    ContextList contexts;
    for (const int count : {2, 4, 6, 9, 13, 18, 24})
      contexts.add(kHoles, level_, holes & ((1U << count) - 1));
    contexts.add(kHoles, holes & 3U, count_of(holes), count_of(sample_->valid));
    return code_mixed(coder_, answer, model_.mixer, kHoleHead, contexts);
  }

  int code_kind(int kind) {
    const std::uint32_t holes = sample_->holes;
    const int first = holes != 0 ? sample_->values[std::countr_zero(holes)] : 0;
    const std::uint32_t others = holes & (holes - 1);
    const int second = others != 0 ? sample_->values[std::countr_zero(others)] : 0;
    return code_by_bisection(kind, 0, box_.kinds() - 1, [&](int middle, bool answer) HWY_ATTR {
      ContextList contexts;
      contexts.add(0xFEDCBA, middle, first);
      contexts.add(0xFEDCBA, middle, first, second, level_);
      return code_mixed(coder_, answer, model_.mixer, kKindHead, contexts);
    });
  }

  // What all questions about a sample share.
  HWY_INLINE void describe() {
    const Inpainted& sample = *sample_;
    const EightTag tag;
    const GroupTag floats;
    STIPPLE_UNROLL(3)
    for (int i = 0; i < kNeighbours; i += kGroupLanes) {
      const auto apart = hn::LoadU(tag, &sample.values[i]) - hn::Set(tag, sample.predicted);
      hn::StoreU(hn::NearestInt(hn::ConvertTo(floats, apart) * hn::Set(floats, per_step_)), tag,
                 &offsets_[i]);
    }
    voters_.valid = sample.valid;
    voters_.set(offsets_, 0);
    float bend = 0;
    for (const auto [one, other] : pairs_)
      bend += std::abs(sample.differences[one] + sample.differences[other]);
    bend *= 2 * per_step_;
    scale_ = (2 * sample.own_scale + sample.coarse_scale) / 3;
    per_scale_ = 1 / (scale_ + sample.spread / 8 + 0.25F);
    scale_octaves_ = octaves_of(2 * scale_, 0);
    shared_ = {
        context_of(octaves_of(8 * sample.own_scale, 1), octaves_of(8 * sample.coarse_scale, 1)),
        context_of(level_, octaves_of(bend, 1), octaves_of(4 * scale_, 0)),
        context_of(octaves_of(8 * sample.spread, 1), octaves_of(bend, 0))};
  }

  HWY_NOINLINE bool ask(const Question& question, bool answer) {
    const Inpainted& sample = *sample_;
    const int direction = question.direction;
    const ContextId type = 4 * question.kind + std::min(std::abs(question.edge) / 2, 3);
    const auto beyond = [&](int i) HWY_ATTR {
      const float lead = static_cast<float>(sample.values[i] - sample.predicted) * per_step_;
      return (sample.valid >> i & 1U) == 0
                 ? 99
                 : signed_octaves((4 * lead - static_cast<float>(2 * question.edge)) *
                                      static_cast<float>(direction),
                                  0);
    };
    ContextList contexts;
    STIPPLE_UNROLL(3)
    for (const ContextId context : shared_) contexts.add(context, type);
    contexts.add(question.kind, level_, question.yes & 255U);
    contexts.add(type, count_of(question.yes), count_of(question.no) / 4, scale_octaves_);
    contexts.add(type, beyond(0), beyond(1));
    const float distance = static_cast<float>(2 * std::abs(question.edge)) * per_scale_;
    contexts.add(question.kind, question.width, octaves_of(distance, 2));
    contexts.add(type, level_,
                 signed_octaves(sample.change * static_cast<float>(16 * direction) * per_step_, 1));
    return code_mixed_inline(coder_, answer, model_.mixer, question.kind, contexts);
  }

  EitherCoder& coder_;
  Box& box_;
  Model& model_;
  Inpainter inpainter_;
  int level_;
  float per_step_;
  /// Near neighbours that lie opposite each other.
  std::vector<std::array<int, 2>> pairs_;

  // About the sample being coded.
  const Inpainted* sample_ = nullptr;
  alignas(64) std::array<std::int32_t, Voters::kCount> offsets_{};
  Voters voters_{};
  float scale_ = 0;
  float per_scale_ = 0;
  int scale_octaves_ = 0;
  std::array<ContextId, 3> shared_{};
};

}  // namespace
}  // namespace pyramid_kernel

namespace {

void code_pyramid_pass(EitherCoder& coder, pyramid::Box& box, const pyramid::Pass& pass,
                       const pyramid::PassStencil& stencil, pyramid::Model& model) {
  pyramid_kernel::PassCoder(coder, box, pass, stencil, model).code();
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple::pyramid {

void code_corner(EitherCoder& coder, Box& box) {
  const int code =
      code_by_bisection(coder.reads() ? 0 : box.wanted({}), 0, box.levels() + box.kinds() - 1,
                        [&](int, bool is_above) { return code_flag(coder, is_above); });
  *box.cell({}) = code < box.levels() ? level_cell(16 * code, 0) : hole_cell(code - box.levels());
}

void code_pass(EitherCoder& coder, Box& box, const Pass& pass, const PassStencil& stencil,
               Model& model) {
  STIPPLE_DISPATCH(code_pyramid_pass)(coder, box, pass, stencil, model);
}

}  // namespace stipple::pyramid
#endif
