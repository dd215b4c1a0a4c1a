#pragma once

#include "codec/base/plane.h"
#include "methods/inpaint/diffusion/diffusion.h"

namespace stipple::bench {

/// A drawn picture with edges and texture, and a random mask.
struct Problem {
  Problem(int side, double density);

  /// The whole job: allocation, set-up and solving.
  [[nodiscard]] Plane solve(const DiffusionSettings& settings, int threads) const;

  Plane image;
  Plane known;
};

/// The shortest of a few runs, in seconds.
[[nodiscard]] double best_time(const std::function<void()>& work);

}  // namespace stipple::bench
