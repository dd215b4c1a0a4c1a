#pragma once

#include <optional>

#include "codec/pde/multigrid/multigrid.h"
#include "stipple/inpaint.h"

namespace stipple {

/// What an operator needs of its solvers.
struct SolverTraits {
  Multigrid::Order order;
  /// The largest gap_depth() at which FED is faster than multigrid.
  int fed_depth;
};

/// A V-cycle, or one FED cycle that is long enough to cross the mask's gaps.
class Inverse final : public Preconditioner {
 public:
  /// `op` and its `links` must outlive this object.
  Inverse(const Operator& op, Links links, SolverTraits traits, Solver solver, ThreadPool& pool);

  /// Picks the solver for a mask. prepare() must follow.
  void choose(const Plane& known);

  void prepare(const Plane& unknown) override;
  void precondition(const Plane& residual, Plane& correction) override;

  /// Null if the choice was FED.
  [[nodiscard]] Multigrid* multigrid() { return fed_steps_ == 0 ? &*multigrid_ : nullptr; }
  [[nodiscard]] bool has_gaps() const { return depth_ > 0; }

 private:
  const Operator& op_;
  Links links_;
  SolverTraits traits_;
  Solver solver_;
  ThreadPool& pool_;
  int depth_ = 0;
  int fed_steps_ = 0;
  std::optional<Multigrid> multigrid_;
  Plane gain_;
  Plane scratch_;
};

}  // namespace stipple
