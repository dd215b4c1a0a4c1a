#include "codec/pde/fed.h"

#include <vector>

namespace stipple {

// The cycle's varying step sizes would amplify rounding errors in single precision, so it runs as
// the equivalent two-term recursion: the fast semi-iterative scheme of Hafner et al.
void fed_cycle(const Operator& op, Forcing forcing, const Plane& gain, int steps, Plane& u,
               Plane& scratch, ThreadPool& pool) {
  std::vector<Step> cycle(steps);
  for (int k = 0; k < steps; ++k) {
    const float weight = static_cast<float>(4 * k + 2) / static_cast<float>(2 * k + 3);
    cycle[k] = {weight, k == 0 ? 0 : weight - 1};
  }
  op.relax_steps(forcing, gain, cycle, u, scratch, pool);
}

}  // namespace stipple
