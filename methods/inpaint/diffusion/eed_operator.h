#pragma once

#include <memory>
#include <vector>

#include "codec/pde/stencil.h"
#include "methods/inpaint/diffusion/tensor.h"
#include "stipple/inpaint.h"

namespace stipple {

/// The operator A(u) of edge-enhancing diffusion, and the Jacobian J of u -> A(u) u.
///
/// All channels share one tensor. Its direction is that of their mean structure tensor, and the
/// difference of that tensor's eigenvalues stands for the squared gradient.
class EedOperator {
 public:
  EedOperator(Size size, int channels, const EedParameters& parameters);
  ~EedOperator();
  EedOperator(const EedOperator&) = delete;
  EedOperator& operator=(const EedOperator&) = delete;

  /// Sets the stencil to A(u).
  void steer(const Planes& u, ThreadPool& pool);
  [[nodiscard]] Stencil& stencil() { return stencil_; }

  /// out = -J v, where `u` is what steer() saw last.
  void derive(const Planes& u, const Planes& v, Planes& out, ThreadPool& pool);
  /// out = -Jᵀ z, likewise.
  void derive_transposed(const Planes& u, const Planes& z, Planes& out, ThreadPool& pool);

 private:
  struct Workspace;
  Workspace& workspace();

  std::vector<float> taps_;
  float contrast2_;
  Planes smoothed_;  // With mirrored borders.
  TensorField tensor_;
  Stencil stencil_;
  std::unique_ptr<Workspace> workspace_;  // Only for derivatives.
};

}  // namespace stipple
