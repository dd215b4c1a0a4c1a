#pragma once

#include <array>

#include "codec/pde/operator.h"

namespace stipple {

/// A 3x3 operator given by the weight of each link between neighbours:
/// -(A u) at a pixel is the sum of weight * (neighbour - pixel). Links that leave the image must
/// weigh zero.
class Stencil final : public Operator {
 public:
  /// A link is stored at its upper end, or at its left end if it is level.
  enum Link { kEast, kSouthWest, kSouth, kSouthEast, kLinks };

  explicit Stencil(Size size);

  [[nodiscard]] Size size() const { return weights_[kEast].size(); }
  [[nodiscard]] Plane& weights(Link link) { return weights_[link]; }
  [[nodiscard]] const Plane& weights(Link link) const { return weights_[link]; }

  void residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const override;
  void relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
             ThreadPool& pool) const override;
  void relax_steps(Forcing forcing, const Plane& gain, std::span<const Step> steps, Plane& u,
                   Plane& scratch, ThreadPool& pool) const override;
  void stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const override;

 private:
  std::array<Plane, kLinks> weights_;
};

}  // namespace stipple
