#pragma once

#include <functional>

#include "codec/pde/multigrid/conjugate_gradients.h"

namespace stipple {

/// Polyak's heavy ball on a preconditioned residual. It serves where conjugate gradients cannot:
/// EED is nonlinear, and its Jacobian is not symmetric.
class HeavyBall {
 public:
  /// Sets the residual of the present x, given how far the last step moved it.
  using Measure = std::function<void(float change, Planes& residual)>;

  /// Where too fast a pace makes a nonlinear equation swing, it makes a linear one run away.
  enum class Equation { linear, nonlinear };

  HeavyBall(Size size, int channels);

  /// Returns the number of steps.
  int solve(Equation equation, const Measure& measure, Preconditioner& inverse, Planes& x,
            Stop stop, ThreadPool& pool);

 private:
  /// Returns how far x has moved since the last call.
  float displacement(const Planes& x, ThreadPool& pool);

  Planes residual_;
  Planes velocity_;
  Planes anchor_;
  Plane correction_;
};

}  // namespace stipple
