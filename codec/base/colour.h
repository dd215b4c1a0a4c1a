#pragma once

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

// Luma is the mean of red, green and blue; the chroma planes are red against blue and green against
// both. The axes are orthogonal and scaled alike: the squared error summed over these three planes
// is the mean of that in red, green and blue. Further planes are left alone.

namespace stipple {

void rgb_to_opponent(Planes& planes, ThreadPool& pool);
void opponent_to_rgb(Planes& planes, ThreadPool& pool);

/// (u, v) becomes (cosine u + sine v, cosine v - sine u).
void rotate(float cosine, float sine, Plane& u, Plane& v, ThreadPool& pool);

}  // namespace stipple
