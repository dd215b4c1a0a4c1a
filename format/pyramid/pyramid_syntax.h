#pragma once

#include <array>

#include "format/code.h"
#include "format/entropy/binarisations.h"

namespace stipple {

inline constexpr PartNumber kPyramidPart{10};

namespace pyramid {

/// Sixteenths of a code then fit in 24 bits.
inline constexpr int kMaxLevels = 1 << 20;

/// A sample is inpainted from so many known ones.
inline constexpr int kNeighbours = 24;

/// Along x, y and the frames.
using Triple = std::array<int, 3>;

/// What starts each stream.
struct Settings {
  static constexpr int kMaxSpacing = 32;

  /// The most by which a level may be wrong.
  int tolerance = 0;
  /// The distance between two samples along each axis, from 1 up.
  Triple spacing{1, 1, 1};
};

template <class Coder>
Settings code_settings(Coder& coder, Settings settings) {
  settings.tolerance = static_cast<int>(code_gamma(coder, settings.tolerance, 16));
  for (int& spacing : settings.spacing)
    spacing = 1 + code_choice(coder, spacing - 1, Settings::kMaxSpacing);
  return settings;
}

/// What a pass adds to the weights of the inpainting.
struct Corrections {
  static constexpr int kOne = 128;
  static constexpr int kLimit = 254;

  std::array<int, kNeighbours> weights{};

  bool operator==(const Corrections&) const = default;
};

template <class Coder>
Corrections code_corrections(Coder& coder, Corrections corrections) {
  if (!code_flag(coder, corrections != Corrections())) return {};
  for (int& weight : corrections.weights) {
    const auto folded =
        static_cast<int>(code_gamma(coder, weight < 0 ? -2 * weight - 1 : 2 * weight, 9));
    weight = folded % 2 == 1 ? -(folded + 1) / 2 : folded / 2;
  }
  return corrections;
}

}  // namespace pyramid
}  // namespace stipple
