#include "methods/inpaint/diffusion/heavy_ball.h"

#include <algorithm>
#include <limits>

#include "methods/inpaint/diffusion/channels.h"

namespace stipple {
namespace {

// Best where the preconditioned Jacobian has eigenvalues from 0.06 to 1.5, as for photographs.
constexpr Step kFastPace{1.8F, 0.45F};
// A fresh error is mostly one that the preconditioner removes in a plain step.
constexpr Step kPlainPace{1, 0};

// At a sharp edge momentum can make a few pixels swing for ever. That shows in a window of steps
// that barely shrink, and yet lead nowhere.
constexpr int kWindow = 20;
constexpr float kShrinking = 0.7F;
constexpr float kHeadway = 0.2F;

Step calmer(Step pace) {
  constexpr float kShortest = 0.25F;
  return pace.momentum > 0 ? kPlainPace : Step{std::max(pace.size / 2, kShortest), 0};
}

}  // namespace

HeavyBall::HeavyBall(Size size, int channels)
    : residual_(make_planes(size, channels)),
      velocity_(make_planes(size, channels)),
      anchor_(make_planes(size, channels)),
      correction_(size) {}

float HeavyBall::displacement(const Planes& x, ThreadPool& pool) {
  combine(1, x, -1, anchor_, anchor_, pool);
  const float distance = largest_magnitude(anchor_, pool);
  copy(x, anchor_);
  return distance;
}

int HeavyBall::solve(Equation equation, const Measure& measure, Preconditioner& inverse, Planes& x,
                     Stop stop, ThreadPool& pool) {
  const bool may_run_away = equation == Equation::linear && stop.steps > 2;
  Step pace = may_run_away ? kPlainPace : kFastPace;
  float change = std::numeric_limits<float>::infinity();
  float previous_path = change;
  float path = 0;
  for (int step = 1; step <= stop.steps; ++step) {
    measure(change, residual_);
    const float size = step == 1 ? kPlainPace.size : pace.size;
    const float momentum = step <= 2 ? 0 : pace.momentum;
    for (std::size_t channel = 0; channel < x.size(); ++channel) {
      inverse.precondition(residual_[channel], correction_);
      combine(momentum, velocity_[channel], size, correction_, velocity_[channel], pool);
    }
    combine(1, x, 1, velocity_, x, pool);
    change = largest_magnitude(velocity_, pool);
    if (change <= stop.change) return step;
    path += change;
    if (step % kWindow != 0) continue;
    if (displacement(x, pool) < kHeadway * path && path > kShrinking * previous_path) {
      pace = calmer(pace);
    }
    previous_path = path;
    path = 0;
  }
  return stop.steps;
}

}  // namespace stipple
