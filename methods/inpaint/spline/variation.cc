// The iteration is over-relaxed (Condat) and has a step for each sample (Pock and Chambolle).

#include "methods/inpaint/spline/variation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "codec/base/samples.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/inpaint/spline/variation.cc"
#include <hwy/foreach_target.h>

#include "codec/base/region-inl.h"

#ifndef STIPPLE_VARIATION_PRIMAL
#define STIPPLE_VARIATION_PRIMAL
namespace stipple {
namespace {

constexpr float kRelaxation = 1.8F;  // Any value below 2 converges.

struct Primal {
  Plane data;
  Plane step;  // Zero where a sample is fixed.
  Plane pull;  // The share of the way to the data that their penalty's proximal map goes.
  Plane force;
  Plane previous_force;
};

}  // namespace
}  // namespace stipple
#endif

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// Returns the squared length of the step.
double descend_strip(const Strip& strip, const Primal& primal, Plane& v) {
  StripSum squares;
  for_vectors(strip, v.stride(), [&](std::ptrdiff_t at) HWY_ATTR {
    const auto sample = [at](const Plane& plane) HWY_ATTR { return load(plane.row(0) + at); };
    // The force is linear in the dual, so this is the force of the extrapolated dual.
    const Floats previous = sample(primal.previous_force);
    const Floats force = previous + splat(2 / kRelaxation) * (sample(primal.force) - previous);
    const Floats descent = hn::Neg(sample(primal.step) * force);
    const Floats change =
        descent + sample(primal.pull) * (sample(primal.data) - sample(v) - descent);
    store(sample(v) + splat(kRelaxation) * change, v.row(0) + at);
    squares.add(at, change * change);
  });
  return squares.total();
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

// Primal steps over dual ones, in units of the image's contrast; fitted on the training corpus.
constexpr float kBalance = 0.75F;
// A first dual step so long that it gives every node the direction of the guess's gradient.
constexpr float kFirstDualStep = 100;

// The standard deviation. Total variation has no scale of its own, so steps and tolerance take
// this.
float contrast_of(const Plane& v) {
  double sum = 0;
  double squares = 0;
  for (int y = 0; y < v.height(); ++y) {
    for (int x = 0; x < v.width(); ++x) {
      const double offset = v.at(x, y) - v.at(0, 0);
      sum += offset;
      squares += offset * offset;
    }
  }
  const auto count = static_cast<double>(v.size().area());
  return static_cast<float>(std::sqrt(std::max(squares - sum * sum / count, 0.0) / count));
}

}  // namespace

Plane free_samples(const Plane& known, bool noisy) {
  Plane free(known.size());
  for (int y = 0; y < known.height(); ++y) {
    for (int x = 0; x < known.width(); ++x) free.at(x, y) = noisy ? 1 : 1 - known.at(x, y);
  }
  return free;
}

void minimise_variation(Variation& variation, const Plane& known, const InpaintOptions& options,
                        Plane& v, ThreadPool& pool, const std::function<void()>& on_iteration) {
  constexpr float kFlat = 1e-3F;  // In grey levels; any less is rounding.
  const float contrast = contrast_of(v);
  if (contrast < kFlat) return;

  const Size size = v.size();
  const Plane free = free_samples(known, options.noisy);
  const float balance = kBalance * contrast;
  const auto fidelity = static_cast<float>(options.epsilon) / kWhite;
  Primal primal{v.clone(), Plane(size), Plane(size), Plane(size), Plane(size)};
  double free_count = 0;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      if (free.at(x, y) == 0) continue;
      const float step = balance / variation.stiffness(x, y);
      primal.step.at(x, y) = step;
      primal.pull.at(x, y) = known.at(x, y) * step * fidelity / (1 + step * fidelity);
      ++free_count;
    }
  }

  const Region region(free, {});
  const double tolerated = options.stop.tolerance * contrast;
  std::vector<double> squares(region.strips().size());
  variation.ascend(v, {kFirstDualStep / balance, 1}, primal.force, pool);
  for (int iteration = 0; iteration < options.stop.max_iterations; ++iteration) {
    on_iteration();
    std::swap(primal.force, primal.previous_force);
    variation.ascend(v, {1 / balance, kRelaxation}, primal.force, pool);
    region.for_each(pool, [&](const Strip& strip) {
      squares[region.index_of(strip)] = STIPPLE_DISPATCH(descend_strip)(strip, primal, v);
    });
    const double change = std::accumulate(squares.begin(), squares.end(), 0.0);
    if (!(change > tolerated * tolerated * free_count)) break;
  }
}

}  // namespace stipple
#endif
