#include "codec/pde/laplace.h"
#include "decoder/points/cascade.h"
#include "decoder/points/modes.h"

namespace stipple {

std::unique_ptr<Inpainter> make_homogeneous(const InpainterSetup& setup, ThreadPool& /*pool*/) {
  // Fitted on the training photographs. More steps on the finest grid only sharpen the spikes.
  constexpr CascadeSchedule kSchedule{
      .finest = {1, 2}, .coarser = {1, 7}, .pull = 32, .pull_growth = 1};
  return make_cascade(setup, kSchedule,
                      [](Size size) { return std::make_unique<FixedOperator<Laplace>>(size); });
}

}  // namespace stipple
