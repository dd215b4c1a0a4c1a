#pragma once

#include <algorithm>
#include <bit>

#include "decoder/means/grid.h"

namespace stipple {

inline constexpr float kSkipSteps = 0.5F;

/// One step down the pyramid of a plane: from a grid of means to the next finer one.
struct MeansStage {
  /// Of the finer grid; 0 is the image.
  int depth = 0;
  Size size;
  /// What a coefficient adds to a detail.
  float step = 1;
  float per_step = 1;
  /// A cell skips the network while its activity is below this many steps.
  float skip_steps = kSkipSteps;
  /// With a mirrored border.
  Plane means;
  /// Two by two for each mean: first diffusion's guess, and then that with the details.
  Plane pixels;
  CoefficientGrid coefficients;
  /// Those of the stage before.
  CoefficientGrid parents;

  /// For chroma, else null: the decoded luma on the two grids, with mirrored borders,
  const Plane* guide_means = nullptr;
  const Plane* guide_pixels = nullptr;
  /// and for the second chroma plane, the first one's coefficients.
  const CoefficientGrid* sibling = nullptr;
};

/// Differences enter a network over their mean size plus this many steps, so that one network
/// serves every quality and contrast.
inline constexpr float kScaleFloorSteps = 0.5F;

/// log2 of a positive number, exact at powers of two and straight between them.
[[nodiscard]] constexpr float rough_log2(float value) {
  return static_cast<float>(std::bit_cast<std::int32_t>(value) - (127 << 23)) * 0x1p-23F;
}

/// How a count enters a network.
[[nodiscard]] inline float count_input(int count) {
  static constexpr std::array<float, 256> kTable = [] {
    std::array<float, 256> table{};
    for (int i = 0; i < 256; ++i) table[i] = rough_log2(static_cast<float>(1 + i));
    return table;
  }();
  return kTable[std::min(count, 255)];
}

[[nodiscard]] inline float depth_input(int depth) {
  return static_cast<float>(std::min(depth, 4)) / 2 - 1;
}

[[nodiscard]] inline float sum_of(const std::array<float, 4>& parts) {
  return (parts[0] + parts[2]) + (parts[1] + parts[3]);
}

}  // namespace stipple
