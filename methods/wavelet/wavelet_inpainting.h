#pragma once

#include <functional>

#include "codec/plane.h"
#include "codec/thread_pool.h"
#include "stipple/inpaint.h"

namespace stipple {

/// Wavelet inpainting of one channel (Chan, Setzer and Steidl). `known` is 1 or 0. On entry `u`
/// has the known pixels and a guess at the others, whose edges guide variants C and D.
/// Calls `on_iteration` before each iteration.
void inpaint_wavelet(const Plane& known, const InpaintOptions& options, Plane& u, ThreadPool& pool,
                     const std::function<void()>& on_iteration);

}  // namespace stipple
