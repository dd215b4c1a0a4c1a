#pragma once

#include <span>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

namespace stipple {

/// Convolves rows and columns with a symmetric kernel, given from its centre outwards. Borders are
/// mirrored, which makes the blur its own adjoint. `out` must not be `in`.
void blur(const Plane& in, std::span<const float> taps, Plane& out, ThreadPool& pool);

}  // namespace stipple
