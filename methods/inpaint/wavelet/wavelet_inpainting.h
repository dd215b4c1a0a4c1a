#pragma once

#include <functional>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "stipple/inpaint.h"

namespace stipple {

/// Wavelet inpainting (Chan, Setzer and Steidl). `known` is 1 or 0. On entry the planes have the
/// known pixels and a guess at the others, whose edges guide variants C and D. Red, green and blue
/// share the edges of their luma. Calls `on_iteration` before each iteration.
void inpaint_wavelet(const Plane& known, const InpaintOptions& options, Planes& planes,
                     ThreadPool& pool, const std::function<void()>& on_iteration);

}  // namespace stipple
