#include "format/points/level_forecast.h"

#include <algorithm>
#include <cstdlib>

#include "format/entropy/logistic.h"

namespace stipple {
namespace {

// A part of the mixture: its weight, and the scale of its logistics, which is a base in kUnit plus
// so many 16ths of the spread. Fitted on the training photographs.
struct Part {
  int weight;
  int base;
  int growth;

  [[nodiscard]] constexpr int scale(int spread) const { return base + growth * spread / 16; }
};
constexpr Part kAroundNeighbours{300, 4, 2};
constexpr Part kAroundMean{300, 17, 4};
constexpr Part kWide{35, 32, 12};

constexpr int kLoneSpread = 3 * LevelForecast::kUnit;  // For the first point of a layer.

}  // namespace

LevelForecast::LevelForecast(const Neighbours& neighbours, std::span<const Point> points,
                             int plane) {
  const auto near = neighbours.entries();
  const auto level_of = [&](std::size_t i) { return points[near[i].index].level[plane] * kUnit; };
  std::array<std::int64_t, Neighbours::kMax> weights{};
  std::int64_t weight_sum = 0;
  std::int64_t level_sum = 0;
  for (std::size_t i = 0; i < near.size(); ++i) {
    weights[i] = 1 + 256 * near[0].distance2 / near[i].distance2;
    weight_sum += weights[i];
    level_sum += weights[i] * level_of(i);
  }
  spread_ = kLoneSpread;
  if (!near.empty()) {
    mean_ = static_cast<int>(level_sum / weight_sum);
    std::int64_t deviation_sum = 0;
    for (std::size_t i = 0; i < near.size(); ++i) {
      deviation_sum += weights[i] * std::abs(level_of(i) - mean_);
    }
    spread_ = static_cast<int>(deviation_sum / weight_sum);
  }
  for (std::size_t i = 0; i < near.size(); ++i) {
    add(level_of(i), static_cast<int>(kAroundNeighbours.weight * weights[i] / weight_sum),
        kAroundNeighbours.scale(spread_));
  }
  add(mean_, kAroundMean.weight, kAroundMean.scale(spread_));
  add(mean_, kWide.weight, kWide.scale(spread_));
}

void LevelForecast::add(int centre, int weight, int scale) {
  components_[count_++] = {centre, weight, std::max(1, kLogitOne / scale)};
  total_ += weight * kCertain;
}

int LevelForecast::below(int level) const {
  constexpr std::int64_t kSaturated = 16 * kLogitOne;
  const std::int64_t edge = std::int64_t{level} * kUnit - kUnit / 2;
  int mass = 0;
  for (const Component& component : std::span(components_).first(count_)) {
    const std::int64_t logit = (edge - component.centre) * component.slope;
    mass +=
        component.weight * squash(static_cast<Logit>(std::clamp(logit, -kSaturated, kSaturated)));
  }
  return mass;
}

}  // namespace stipple
