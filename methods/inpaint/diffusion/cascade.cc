#include "methods/inpaint/diffusion/cascade.h"

#include <algorithm>
#include <utility>

#include "codec/base/plane_math.h"
#include "codec/pde/multigrid/spline.h"

namespace stipple {
namespace {

constexpr Spline kBox{{0, 1, 1, 0}};

Plane sum_known(const Plane& values, const Plane& known, ThreadPool& pool) {
  Plane sums(halved(known.size()));
  restrict_to(kBox, values, known, sums, pool);
  return sums;
}

bool has_zero(const Plane& plane) {
  for (int y = 0; y < plane.height(); ++y) {
    const float* end = plane.row(y) + plane.width();
    if (std::find(plane.row(y), end, 0.0F) != end) return true;
  }
  return false;
}

}  // namespace

CoarseProblem coarsen_problem(const Plane& known, const Planes& u, ThreadPool& pool) {
  CoarseProblem coarse{sum_known(known, known, pool), {}};
  Plane shares(coarse.known.size());
  for (int y = 0; y < shares.height(); ++y) {
    for (int x = 0; x < shares.width(); ++x) {
      float& count = coarse.known.at(x, y);
      shares.at(x, y) = 1 / std::max(count, 1.0F);
      count = std::min(count, 1.0F);
    }
  }
  for (const Plane& channel : u) {
    Plane& means = coarse.u.emplace_back(sum_known(channel, known, pool));
    multiply(means, shares, means, pool);
  }
  return coarse;
}

int gap_depth(const Plane& known, ThreadPool& pool) {
  int depth = 0;
  Plane counts;
  for (const Plane* level = &known; level->size().area() > 1 && has_zero(*level); ++depth) {
    counts = sum_known(*level, *level, pool);
    level = &counts;
  }
  return depth;
}

}  // namespace stipple
