#pragma once

#include <array>
#include <cstdint>

#include "decoder/means/filters.h"

namespace stipple {

/// What the network that forecasts a cell's details is told.
struct DetailInputs {
  /// The first values are differences of samples, which share a scale.
  static constexpr int kDifferences = 32;

  alignas(64) std::array<float, kDetailShape.inputs> values{};
  /// Multiplies the differences.
  float scale = 1;
};

/// Its outputs for each direction.
enum DetailOutput {
  kShift,
  kNonzeroOdds,
  kNegativeOdds,
  kBeyondOneOdds,
  kBeyondTwoOdds,
  kDetailOutputs
};
using DetailOutputs = std::array<std::int32_t, kDetailShape.outputs>;

void forecast_details(const DetailNetwork& network, const DetailInputs& inputs,
                      DetailOutputs& outputs);

/// For training: the inputs as the network sees them.
[[nodiscard]] std::array<std::int16_t, kDetailShape.inputs> quantised(const DetailInputs& inputs);

}  // namespace stipple
