#pragma once

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

// The coarse problems of a cascade. A coarse pixel covers 2x2 fine ones; it is known if any of them
// is, and then holds their mean.

namespace stipple {

struct CoarseProblem {
  Plane known;
  Planes u;
};

[[nodiscard]] CoarseProblem coarsen_problem(const Plane& known, const Planes& u, ThreadPool& pool);

/// How often a mask must be coarsened until every pixel is known. Its gaps are about 2^depth wide.
[[nodiscard]] int gap_depth(const Plane& known, ThreadPool& pool);

}  // namespace stipple
