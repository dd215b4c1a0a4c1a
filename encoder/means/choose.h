#pragma once

#include <functional>
#include <memory>
#include <span>

#include "decoder/means/details.h"

namespace stipple {

/// Sees what is chosen, on the threads that choose it.
struct MeansWatcher {
  std::function<void(int plane, const MeansStage&, const DetailForecast&, float aim,
                     int coefficient)>
      detail;
  /// May be null.
  std::function<void(const MeansStage&, const Plane& aims)> stage = nullptr;
};

/// What a plane is to show, and at what price.
struct PlaneAims {
  int plane = 0;
  /// By depth.
  std::span<const Plane> means;
  std::span<const Plane> weights;
  /// The bits that an error of one step is worth: below the seam, and above it.
  float worth = 1;
  float top_worth = 1;
  double top_share = 0;
  const MeansWatcher* watcher = nullptr;

  [[nodiscard]] float weight_at(const MeansStage& stage, int x, int y) const {
    return weights.empty() ? 1 : weights[stage.depth + 1].at(x, y);
  }
};

/// About what a coefficient would cost now, in bits: those that code it, and `worth` for each
/// squared step by which it misses `steps`.
[[nodiscard]] inline float coefficient_cost(const DetailSyntax& syntax, const MeansStage& stage,
                                            const DetailForecast& forecast, float steps,
                                            float worth, int coefficient) {
  float bits = 0;
  syntax.for_each_chance(
      {stage.depth, forecast.direction}, forecast.odds, coefficient,
      [&](Probability chance) { bits -= rough_log2(static_cast<float>(chance) / kCertain); });
  const float miss = steps - static_cast<float>(coefficient);
  return worth * miss * miss + bits;
}

/// Chooses and codes each coefficient in the decoder's order, for the least error + lambda * bits.
[[nodiscard]] std::unique_ptr<CoefficientSource> make_chooser(const PlaneAims& aims,
                                                              RangeEncoder& coder);

}  // namespace stipple
