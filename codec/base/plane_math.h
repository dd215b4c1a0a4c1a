#pragma once

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

// Pointwise arithmetic on planes of one size. An output may be one of the inputs.

namespace stipple {

/// Plane::clone() on all threads.
[[nodiscard]] Plane copy_of(const Plane& plane, ThreadPool& pool);

/// out = a * x + b * y.
void combine(float a, const Plane& x, float b, const Plane& y, Plane& out, ThreadPool& pool);

/// out = x * y.
void multiply(const Plane& x, const Plane& y, Plane& out, ThreadPool& pool);

/// The sum of x * y, added in the same order on every machine.
[[nodiscard]] double dot(const Plane& x, const Plane& y, ThreadPool& pool);

}  // namespace stipple
