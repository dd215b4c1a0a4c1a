#include "methods/inpaint/diffusion/inverse.h"

#include <algorithm>
#include <utility>

#include "codec/base/plane_math.h"
#include "codec/pde/fed.h"
#include "codec/pde/multigrid/rows.h"
#include "methods/inpaint/diffusion/cascade.h"

namespace stipple {
namespace {

// A cycle reaches as far as its length at second order, and as its square root at fourth.
int cycle_length(Multigrid::Order order, int depth) {
  constexpr int kLongestLog2 = 12;  // Rounding errors outweigh what longer cycles add.
  const int log2 = order == Multigrid::Order::second ? depth : std::max(2 * depth - 2, depth + 1);
  return 1 << std::min(log2, kLongestLog2);
}

}  // namespace

Inverse::Inverse(const Operator& op, Links links, SolverTraits traits, Solver solver,
                 ThreadPool& pool)
    : op_(op), links_(std::move(links)), traits_(traits), solver_(solver), pool_(pool) {}

void Inverse::choose(const Plane& known) {
  if (solver_ != Solver::multigrid) depth_ = gap_depth(known, pool_);
  if (solver_ == Solver::fed || (solver_ == Solver::automatic && depth_ <= traits_.fed_depth)) {
    fed_steps_ = cycle_length(traits_.order, depth_);
    if (gain_.size() != known.size()) {
      gain_ = Plane(known.size());
      scratch_ = Plane(known.size());
    }
  } else {
    fed_steps_ = 0;
    if (!multigrid_) multigrid_.emplace(op_, links_, traits_.order, pool_);
  }
}

void Inverse::prepare(const Plane& unknown) {
  if (Multigrid* grids = multigrid()) {
    grids->prepare(unknown);
  } else {
    op_.stable_gain(nullptr, gain_, pool_);
    multiply(gain_, unknown, gain_, pool_);
  }
}

void Inverse::precondition(const Plane& residual, Plane& correction) {
  if (Multigrid* grids = multigrid()) {
    grids->precondition(residual, correction);
  } else {
    clear(correction, pool_);
    fed_cycle(op_, {nullptr, &residual}, gain_, fed_steps_, correction, scratch_, pool_);
  }
}

}  // namespace stipple
