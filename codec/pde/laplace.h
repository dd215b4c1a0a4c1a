#pragma once

#include "codec/pde/operator.h"

namespace stipple {

/// Homogeneous diffusion: minus the 5-point Laplacian.
class Laplace final : public Operator {
 public:
  explicit Laplace(Size size);

  void residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const override;
  void relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
             ThreadPool& pool) const override;
  void relax_steps(Forcing forcing, const Plane& gain, std::span<const Step> steps, Plane& u,
                   Plane& scratch, ThreadPool& pool) const override;
  void stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const override;

 private:
  Plane links_;  // One row: 1 where a pixel has a neighbour to its right.
};

/// The square of the 5-point Laplacian.
class Biharmonic final : public Operator {
 public:
  explicit Biharmonic(Size size);

  void residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const override;
  void relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
             ThreadPool& pool) const override;
  void stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const override;

 private:
  Plane links_;
  mutable Plane laplacian_;  // Scratch.
};

}  // namespace stipple
