#pragma once

#include "codec/wavelet/haar.h"

namespace stipple {

/// Primal-dual steps (Chambolle and Pock) that lessen the total variation of the bilinear spline
/// through the pixels, integrated with 2x2 Gauss-Legendre nodes in each cell.
///
/// The spline's gradient is linear in a cell's three Haar details, so a step is a shrinkage of one
/// level. Unlike others it remembers its duals; orient() starts them afresh from an image.
class BilinearVariation final : public ShrinkRule {
 public:
  /// `balance` is the gradient that takes a dual from zero to its limit in one step. The primal
  /// step grows with it.
  BilinearVariation(Size size, float balance);

  [[nodiscard]] std::span<const float> low_pass() const override { return kHaarLowPass; }
  void shrink(const LevelCells& cells, const Strip& strip) override;
  void orient(const LevelCells& cells, const Strip& strip) override;

 private:
  float balance_;
  Planes duals_;  // x and y for each node.
};

}  // namespace stipple
