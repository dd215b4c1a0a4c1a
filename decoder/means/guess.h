#pragma once

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "decoder/means/rows.h"
#include "stipple/mode.h"

namespace stipple {

[[nodiscard]] DetailTaps detail_taps(Mode mode);

/// Diffuses on the next finer grid, with every cell held to its mean. `means` has a mirrored
/// border. The result has two by two pixels for each cell. The nonlinear modes tell edges by their
/// height in steps.
[[nodiscard]] Plane diffuse_means(const Plane& means, Mode mode, float step, ThreadPool& pool);

}  // namespace stipple
