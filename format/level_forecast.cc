#include "format/level_forecast.h"

#include <algorithm>
#include <cstdlib>

#include "format/logistic.h"

namespace stipple {
namespace {

// Shares of the mixture, in 1024ths, and the scale of each logistic: a base in kUnit plus so many
// 16ths of the spread. Fitted on the training photographs.
constexpr int kNeighbourShare = 640;
constexpr int kNeighbourBase = 6;
constexpr int kNeighbourGrowth = 3;
constexpr int kMeanShare = 256;
constexpr int kMeanBase = 7;
constexpr int kMeanGrowth = 7;
constexpr int kWideShare = 128;
constexpr int kWideBase = 28;
constexpr int kWideGrowth = 12;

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
    add(level_of(i), static_cast<int>(kNeighbourShare * weights[i] / weight_sum),
        kNeighbourBase + kNeighbourGrowth * spread_ / 16);
  }
  add(mean_, kMeanShare, kMeanBase + kMeanGrowth * spread_ / 16);
  add(mean_, kWideShare, kWideBase + kWideGrowth * spread_ / 16);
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
