#include "encoder/points/rate.h"

#include <algorithm>
#include <numbers>

#include "codec/base/portable_math.h"
#include "format/points/level_forecast.h"

namespace stipple {

float position_bits(const Neighbours& neighbours, Lattice lattice) {
  // The odds against a point follow from the sites that lie within its farthest neighbour.
  constexpr double kMaxOdds = 4096;
  const double sites =
      std::numbers::pi * static_cast<double>(neighbours.bound()) / lattice.pixels_per_site();
  return static_cast<float>(
      portable::log2(std::clamp(sites / Neighbours::kMax - 1, 1.0, kMaxOdds)));
}

float level_bits(const Neighbours& neighbours, std::span<const Point> points, int plane,
                 int level) {
  constexpr double kLeastChance = 1.0 / (1 << 14);
  const LevelForecast forecast(neighbours, points, plane);
  const double chance =
      static_cast<double>(forecast.below(level + 1) - forecast.below(level)) / forecast.total();
  return static_cast<float>(-portable::log2(chance + kLeastChance));
}

}  // namespace stipple
