#include "encoder/pyramid/rehearsal.h"

#include <climits>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "encoder/pyramid/rehearsal.cc"
#include <hwy/foreach_target.h>

#include "decoder/pyramid/inpainter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// Learns what is to be added to the stencil's weights.
void rehearse_pass(pyramid::Box& box, const pyramid::Pass& pass,
                   const pyramid::PassStencil& stencil, LeastSquares& fit) {
  constexpr int kBand = 12;
  // Their own pass's neighbours are missing in the rows that were skipped.
  constexpr int kLeadIn = 2;
  const auto [width, height, frames] = box.extent();
  const std::int64_t examples = frames > 1 ? 12'000 : 60'000;
  const std::int64_t samples = std::int64_t{width} * height * frames / 2 >> pass.level;
  const int rows = height / pass.strides[1] / (pass.axis == 1 ? 2 : 1);
  // One band in so many is run, and of its samples one in a period is learnt from.
  const auto bands = static_cast<int>(
      std::clamp<std::int64_t>(samples / (2 * examples), 1, std::max(rows / (3 * kBand), 1)));
  const std::int64_t period = 1 + samples / bands / examples;
  std::int64_t wait = 0;
  bool learns = true;
  const auto wants_row = [&](int row) {
    learns = bands == 1 || row % kBand >= kLeadIn;
    return row / kBand % bands == bands / 2;
  };
  const float per_step = 1 / static_cast<float>(box.step());
  pyramid_kernel::Inpainter inpainter(box, pass, stencil);
  inpainter.walk(wants_row, [&](pyramid::Triple at) HWY_ATTR {
    const int wanted = box.wanted(at);
    if (wanted >= box.levels()) return pyramid::hole_cell(wanted - box.levels());
    const pyramid_kernel::Inpainted& sample = inpainter.gather(at);
    inpainter.inpaint();
    if (learns && --wait <= 0) {
      wait = period;
      // Large errors cost bits by their logarithm, and not their square.
      const auto miss = static_cast<float>(16 * wanted - sample.predicted);
      const float size =
          0.5F + sample.own_scale + sample.coarse_scale + 0.3F * std::abs(miss) * per_step;
      learn(fit, sample.differences, miss, per_step * per_step / (size * size));
    }
    return box.corrected(sample.predicted, box.steps_to(wanted, sample.predicted));
  });
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple::pyramid {

Corrections rehearse(Box& box, const Pass& pass, PassStencil stencil,
                     const Corrections& corrections) {
  stencil.correct(corrections);
  LeastSquares::Inputs none{};
  for (int i = 0; i < kNeighbours; ++i)
    none[i] = static_cast<float>(-corrections.weights[i]) / Corrections::kOne;
  LeastSquares fit(kNeighbours, none);
  fit.due = INT_MAX;
  STIPPLE_DISPATCH(rehearse_pass)(box, pass, stencil, fit);
  fit.solve();
  Corrections better;
  for (int i = 0; i < kNeighbours; ++i) {
    const float weight = std::round((fit.weights[i] - none[i]) * Corrections::kOne);
    if (!(std::abs(weight) <= Corrections::kLimit)) return corrections;
    better.weights[i] = static_cast<int>(weight);
  }
  return better;
}

}  // namespace stipple::pyramid
#endif
