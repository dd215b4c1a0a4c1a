#pragma once

#include <array>

#include "encoder/input/source.h"

namespace stipple {

/// How many of an image's details miss diffusion's guess by how much. That foretells the size and
/// the error of its region means at any lambda, for a small part of the cost of coding them.
class RateModel {
 public:
  RateModel(const Source& source, ThreadPool& pool);

  [[nodiscard]] double bytes(double lambda) const;
  /// On a scale of 0..255.
  [[nodiscard]] double mean_squared_error(double lambda) const;

  static constexpr int kPerOctave = 4;
  static constexpr int kLeastOctave = -12;
  static constexpr int kBins = 36 * kPerOctave;
  /// By the logarithm of the root of the error that leaving a detail out would add.
  using Counts = std::array<double, kBins>;

 private:
  Counts plain_{};
  Counts guided_{};
  double pixels_;
};

}  // namespace stipple
