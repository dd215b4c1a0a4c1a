#include "codec/laplace.h"
#include "decoder/cascade.h"
#include "decoder/modes.h"

namespace stipple {
namespace {

constexpr int kBiharmonicFineSteps = 10;
constexpr int kBiharmonicCoarseSteps = 16;
constexpr float kBiharmonicPull = 32;
constexpr float kBiharmonicPullGrowth = 1;

}  // namespace

std::unique_ptr<Inpainter> make_biharmonic(const InpainterSetup& setup, ThreadPool& /*pool*/) {
  const CascadeSchedule schedule{{1, kBiharmonicFineSteps},
                                 {1, kBiharmonicCoarseSteps},
                                 kBiharmonicPull,
                                 kBiharmonicPullGrowth};
  return make_cascade(setup, schedule, [](Size size) {
    return std::make_unique<LinearDiffusion<Biharmonic>>(size);
  });
}

}  // namespace stipple
