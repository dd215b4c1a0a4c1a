#pragma once

#include "codec/wavelet/haar.h"

// The variants of Chan, Setzer and Steidl that shrink by soft thresholds. At level k = 1, 2, ... a
// threshold is divided by the square root of 2^k.

namespace stipple {

inline constexpr std::array kFrameletLowPass{0.25F, 0.5F, 0.25F};

/// Variant A: the piecewise linear B-spline framelet, with one threshold for its eight details.
class SoftFramelet final : public ShrinkRule {
 public:
  explicit SoftFramelet(float threshold) : threshold_(threshold) {}

  [[nodiscard]] std::span<const float> low_pass() const override { return kFrameletLowPass; }
  void shrink(const LevelCells& cells, const Strip& strip) override;

 private:
  float threshold_;
};

struct HaarThresholds {
  float first = 0;  ///< For the two first derivatives.
  float diagonal = 0;
};

/// Variant B: Haar filters.
class SoftHaar final : public ShrinkRule {
 public:
  explicit SoftHaar(HaarThresholds thresholds) : thresholds_(thresholds) {}

  [[nodiscard]] std::span<const float> low_pass() const override { return kHaarLowPass; }
  void shrink(const LevelCells& cells, const Strip& strip) override;

 private:
  HaarThresholds thresholds_;
};

/// Variant C: Haar filters, with the first derivatives taken across and along the guide's edges.
class OrientedSoftHaar final : public ShrinkRule {
 public:
  OrientedSoftHaar(Size size, int levels, HaarThresholds thresholds);

  [[nodiscard]] std::span<const float> low_pass() const override { return kHaarLowPass; }
  void shrink(const LevelCells& cells, const Strip& strip) override;
  void orient(const LevelCells& cells, const Strip& strip) override;

 private:
  HaarThresholds thresholds_;
  std::vector<Directions> directions_;
};

}  // namespace stipple
