#pragma once

#include "codec/pde/operator.h"

namespace stipple {

/// When an iteration ends: once a step moves no pixel by more than `change`, or after `steps`.
struct Stop {
  float change = 0;
  int steps = 0;
};

/// A symmetric, positive definite approximation of an operator's inverse on the unknown pixels.
class Preconditioner {
 public:
  Preconditioner() = default;
  Preconditioner(const Preconditioner&) = delete;
  Preconditioner& operator=(const Preconditioner&) = delete;
  virtual ~Preconditioner() = default;

  /// Call it whenever the mask or the operator changes. `unknown` is 0 at the known pixels, of
  /// which there must be one, and 1 elsewhere.
  virtual void prepare(const Plane& unknown) = 0;

  /// Ignores `residual` at the known pixels, and sets `correction` to zero there.
  virtual void precondition(const Plane& residual, Plane& correction) = 0;
};

class ConjugateGradients {
 public:
  explicit ConjugateGradients(Size size) : residual_(size), correction_(size), direction_(size) {}

  /// Improves u towards A u = source at the unknown pixels. Returns the number of steps.
  int solve(const Operator& op, Preconditioner& inverse, const Plane* source, Plane& u, Stop stop,
            ThreadPool& pool);

 private:
  Plane residual_;
  Plane correction_;
  Plane direction_;
};

}  // namespace stipple
