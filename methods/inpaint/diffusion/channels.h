#pragma once

#include "codec/base/plane_math.h"
#include "codec/pde/multigrid/rows.h"

// Arithmetic over all channels.

namespace stipple {

void copy(const Planes& from, Planes& to);
void combine(float a, const Planes& x, float b, const Planes& y, Planes& out, ThreadPool& pool);
void multiply(const Planes& x, const Plane& y, Planes& out, ThreadPool& pool);
[[nodiscard]] double dot(const Planes& x, const Planes& y, ThreadPool& pool);
[[nodiscard]] float largest_magnitude(const Planes& planes, ThreadPool& pool);

}  // namespace stipple
