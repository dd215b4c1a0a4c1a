#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "format/points/layer.h"
#include "format/points/neighbours.h"

namespace stipple {

/// The distribution of a point's level, given its neighbours': a mixture of logistics, one around
/// each neighbour, one around their weighted mean, and a wide one for surprises. Beside an edge it
/// has a peak for each side, which no single prediction could.
class LevelForecast {
 public:
  /// Fractions of a level are counted in these.
  static constexpr int kUnit = 16;

  LevelForecast(const Neighbours& neighbours, std::span<const Point> points, int plane);

  /// The level nearest to the neighbours' mean.
  [[nodiscard]] int centre() const { return (mean_ + kUnit / 2) >> 4; }
  /// Their mean distance from it, in kUnit.
  [[nodiscard]] int spread() const { return spread_; }

  /// The mass of all levels below this one, out of total().
  [[nodiscard]] int below(int level) const;
  [[nodiscard]] int total() const { return total_; }

 private:
  struct Component {
    int centre = 0;  // In kUnit.
    int weight = 0;
    int slope = 0;  // Log-odds for each kUnit.
  };

  void add(int centre, int weight, int scale);

  std::array<Component, Neighbours::kMax + 2> components_{};
  int count_ = 0;
  int mean_ = 0;
  int spread_ = 0;
  int total_ = 0;
};

}  // namespace stipple
