#pragma once

#include <span>
#include <utility>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

namespace stipple {

/// What turns an operator A into the equation (A + sink) u = source. Null stands for zero.
struct Forcing {
  const Plane* sink = nullptr;
  const Plane* source = nullptr;
};

/// One explicit step: u + size * gain * residual + momentum * (u - previous u).
struct Step {
  float size = 1;
  float momentum = 0;
};

/// A symmetric, positive semi-definite diffusion operator with mirrored borders, such as minus the
/// Laplacian. It is evaluated on differences of neighbours, so constants vanish exactly.
///
/// No output may be the plane `u`. An operator serves one caller at a time.
class Operator {
 public:
  Operator() = default;
  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;
  virtual ~Operator() = default;

  /// out = source - (A + sink) u.
  virtual void residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const = 0;

  /// Takes one step. `next` holds the previous u on entry. A pixel of zero gain keeps its value.
  virtual void relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
                     ThreadPool& pool) const = 0;

  /// Takes several steps in turn. The result is in `u`, which may swap its memory with `scratch`.
  virtual void relax_steps(Forcing forcing, const Plane& gain, std::span<const Step> steps,
                           Plane& u, Plane& scratch, ThreadPool& pool) const {
    for (const Step step : steps) {
      relax(u, forcing, gain, step, scratch, pool);
      std::swap(u, scratch);
    }
  }

  /// A gain for each pixel that keeps the spectrum of gain * (A + sink) within 0..2, so that a step
  /// of size 1 is stable.
  virtual void stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const = 0;
};

}  // namespace stipple
