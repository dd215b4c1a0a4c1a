#pragma once

#include "methods/optimise/task.h"
#include "stipple/optimise.h"

// With B the derivative of the inpainting u by the points' values, half the squared error has the
// gradient Bᵀ (u - image). B costs a solve and Bᵀ an adjoint solve; neither is ever stored.
//
// Everything here expects the task's diffusion to have the sketch's mask.

namespace stipple {

/// Applies Bᵀ, starting each solve from the last.
class Adjoint {
 public:
  explicit Adjoint(Task& task);

  /// Linearises the diffusion at the sketch, and applies Bᵀ to its error.
  void of_error(const Sketch& sketch, Stop stop);
  /// For a diffusion that is linearised already.
  void of(const Planes& source, const Plane& known, Stop stop);
  void start_from(const Adjoint& other) { copy(other.field_, field_); }

  /// z, with Jᵀ z = source between the points and z = 0 at them: what a unit of flux at a pixel
  /// does to the error.
  [[nodiscard]] const Planes& field() const { return field_; }
  /// source - Jᵀ z: the result at the points, and what the solve left undone elsewhere.
  [[nodiscard]] const Planes& result() const { return result_; }

 private:
  Task& task_;
  Planes error_;
  Planes field_;
  Planes result_;
};

/// Steps of exact line search on a sketch's values.
class LineSearch {
 public:
  enum class Directions { steepest, conjugate };

  LineSearch(Task& task, Directions directions);

  /// Begins on a new mask.
  void restart(const Sketch& sketch);

  /// Changes the values, and the inpainting to first order, given the adjoint of the sketch's
  /// error.
  void step(const Adjoint& adjoint, Sketch& sketch, Stop stop);

  /// Halves all further steps. For EED, where first order may not reach as far as a whole one.
  void slow_down();

 private:
  Task& task_;
  Directions directions_;
  Plane weights_;  // The preconditioner: zero between the points.
  Planes scaled_gradient_;
  Planes response_;  // B of the direction, which is also the direction at the points.
  Planes previous_response_;
  double previous_slope_ = 0;
  double trust_ = 1;
};

/// Optimises the values of a solved sketch. Returns the number of gradients taken.
int optimise_values(Task& task, Sketch& sketch, Tonal method, double tolerance,
                    const Progress& progress);

}  // namespace stipple
