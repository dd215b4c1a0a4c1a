#include "encoder/rate.h"

#include <algorithm>
#include <numbers>

#include "encoder/portable_math.h"
#include "format/level_forecast.h"

namespace stipple {
namespace {
constexpr float kPositionSlope = 1;
constexpr float kLevelSlope = 1;
}  // namespace

float position_bits(const Neighbours& neighbours, Lattice lattice) {
  constexpr double kMaxOdds = 4096;
  const double sites =
      std::numbers::pi * static_cast<double>(neighbours.bound()) / lattice.pixels_per_site();
  const double odds_against = std::clamp(sites / Neighbours::kMax - 1, 1.0, kMaxOdds);
  return 3.5F + kPositionSlope * (static_cast<float>(portable::log2(odds_against)) - 3.5F);
}

float level_bits(const Neighbours& neighbours, std::span<const Point> points, int plane,
                 int level) {
  const LevelForecast forecast(neighbours, points, plane);
  const double floor = forecast.total() / 16384.0;
  const double mass = forecast.below(level + 1) - forecast.below(level) + floor;
  return 3 + kLevelSlope * (static_cast<float>(portable::log2(forecast.total() / mass)) - 3);
}

}  // namespace stipple
