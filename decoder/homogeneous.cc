#include "codec/laplace.h"
#include "decoder/cascade.h"
#include "decoder/modes.h"

namespace stipple {
namespace {

constexpr int kLaplaceFineSteps = 4;
constexpr int kLaplaceCoarseSteps = 8;
constexpr float kLaplacePull = 8;
constexpr float kLaplacePullGrowth = 1;

}  // namespace

std::unique_ptr<Inpainter> make_homogeneous(const InpainterSetup& setup, ThreadPool& /*pool*/) {
  const CascadeSchedule schedule{
      {1, kLaplaceFineSteps}, {1, kLaplaceCoarseSteps}, kLaplacePull, kLaplacePullGrowth};
  return make_cascade(setup, schedule,
                      [](Size size) { return std::make_unique<LinearDiffusion<Laplace>>(size); });
}

}  // namespace stipple
