#include "codec/fed.h"

#include <utility>

namespace stipple {

// The cycle's varying step sizes would amplify rounding errors in single precision, so it runs as
// the equivalent two-term recursion: the fast semi-iterative scheme of Hafner et al.
void fed_cycle(const Operator& op, Forcing forcing, const Plane& gain, int steps, Plane& u,
               Plane& scratch, ThreadPool& pool) {
  for (int k = 0; k < steps; ++k) {
    const float weight = static_cast<float>(4 * k + 2) / static_cast<float>(2 * k + 3);
    op.relax(u, forcing, gain, {weight, k == 0 ? 0 : weight - 1}, scratch, pool);
    std::swap(u, scratch);
  }
}

}  // namespace stipple
