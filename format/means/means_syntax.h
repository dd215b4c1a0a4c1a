#pragma once

#include <algorithm>
#include <cmath>

#include "format/code.h"
#include "format/entropy/binarisations.h"

// What the first stream of the region means says about each layer, before its coefficients.

namespace stipple {

inline constexpr PartNumber kMeansPart{0};

struct MeansSettings {
  static constexpr int kTurns = 16;
  /// A detail's energy moves in steps this many times the quantiser's.
  static constexpr float kStepScale = 8;

  Quantiser quantiser;
  /// For chroma: by how many sixteenths of a half turn its two planes were rotated, so that the
  /// first holds most of the colour.
  int turn = 0;

  [[nodiscard]] float step() const { return kStepScale * quantiser.step(); }
};

/// A later layer's quantiser is usually that of the layer before.
template <class Coder>
MeansSettings code_means_settings(Coder& coder, Role role, Quantiser before,
                                  MeansSettings settings) {
  if (role == Role::luma || code_flag(coder, settings.quantiser != before)) {
    settings.quantiser.fineness =
        code_choice(coder, settings.quantiser.fineness, Quantiser::kFinest + 1);
  } else {
    settings.quantiser = before;
  }
  if (role == Role::chroma)
    settings.turn = code_choice(coder, settings.turn, MeansSettings::kTurns);
  return settings;
}

/// The mean of a whole plane, less the middle of its range. The step is a power of two, so that a
/// flat grey is exact once the step is small enough.
template <class Coder>
float code_plane_mean(Coder& coder, float largest_step, float offset) {
  constexpr int kMaxBits = 20;
  float step = 256;
  int bits = 1;
  for (; bits < kMaxBits && step > largest_step; ++bits) step /= 2;
  const int middle = 1 << (bits - 1);
  const int level =
      std::clamp(middle + static_cast<int>(std::round(offset / step)), 0, 2 * middle - 1);
  return step * static_cast<float>(static_cast<int>(code_bits(coder, level, bits)) - middle);
}

}  // namespace stipple
