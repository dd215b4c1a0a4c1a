#include "codec/pde/multigrid/conjugate_gradients.h"

#include <utility>

#include "codec/base/plane_math.h"
#include "codec/pde/multigrid/rows.h"

namespace stipple {

// The residual is not cleared at known pixels: the preconditioner ignores it there, and it meets
// only zeros in the dot products.
int ConjugateGradients::solve(const Operator& op, Preconditioner& inverse, const Plane* source,
                              Plane& u, Stop stop, ThreadPool& pool) {
  op.residual(u, {nullptr, source}, residual_, pool);
  double previous = 0;
  for (int step = 0; step < stop.steps; ++step) {
    inverse.precondition(residual_, correction_);
    const double energy = dot(residual_, correction_, pool);
    if (step == 0) {
      std::swap(correction_, direction_);
    } else {
      combine(1, correction_, static_cast<float>(energy / previous), direction_, direction_, pool);
    }
    previous = energy;
    Plane& response = correction_;
    op.residual(direction_, {}, response, pool);
    const double curvature = -dot(direction_, response, pool);
    if (energy <= 0 || curvature <= 0) return step;  // Only rounding errors are left.
    const auto length = static_cast<float>(energy / curvature);
    combine(1, u, length, direction_, u, pool);
    if (step + 1 == stop.steps || length * largest_magnitude(direction_, pool) <= stop.change) {
      return step + 1;
    }
    combine(1, residual_, length, response, residual_, pool);
  }
  return 0;
}

}  // namespace stipple
