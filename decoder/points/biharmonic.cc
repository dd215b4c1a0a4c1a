#include "codec/pde/laplace.h"
#include "decoder/points/cascade.h"
#include "decoder/points/modes.h"

namespace stipple {

std::unique_ptr<Inpainter> make_biharmonic(const InpainterSetup& setup, ThreadPool& /*pool*/) {
  // Fitted on the training photographs. Longer cycles compress no better.
  constexpr CascadeSchedule kSchedule{
      .finest = {1, 6}, .coarser = {1, 10}, .pull = 16, .pull_growth = 1.5F};
  return make_cascade(setup, kSchedule,
                      [](Size size) { return std::make_unique<FixedOperator<Biharmonic>>(size); });
}

}  // namespace stipple
