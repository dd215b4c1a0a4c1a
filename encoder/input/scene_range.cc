#include "encoder/input/scene_range.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace stipple {
namespace {

// Distances are in widths of the core: the values from the 5th to the 95th percentile.
// Outliers begin after a gap this wide, and this far out.
constexpr double kOutlierGap = 2;
constexpr double kOutlierDistance = 4;
// A far background is part of the scene if it has this share of the samples, unless it is so
// distant that 16 bits would leave the core coarse.
constexpr std::uint64_t kBackgroundShare = 1000;
constexpr std::uint64_t kFewOutliers = 16;
constexpr double kDistant = 256;
// The tails count towards the span up to here.
constexpr double kTail = 0.5;

struct SceneValue {
  Key key;
  double number;
  std::uint64_t count;
};

// The levels of one side, from the middle outwards, with numbers that rise.
using Side = std::vector<SceneValue>;

// How many of the side's levels belong to the scene.
std::size_t levels_in_scene(const Side& side, double core, std::uint64_t samples) {
  std::uint64_t beyond = 0;
  for (const SceneValue& level : side) beyond += level.count;
  for (std::size_t i = 1; i < side.size(); ++i) {
    beyond -= side[i - 1].count;
    const double distance = side[i].number - side[0].number;
    const bool is_apart = side[i].number - side[i - 1].number > kOutlierGap * core &&
                          distance > kOutlierDistance * core;
    const bool are_few = beyond <= std::max(kFewOutliers, samples / kBackgroundShare);
    if ((is_apart && are_few) || (is_apart && distance > kDistant * core)) return i;
  }
  return side.size();
}

double tail_of(const Side& side, double core) {
  double tail = 0;
  for (const SceneValue& level : side) {
    if (level.number - side[0].number <= kTail * core) tail = level.number - side[0].number;
  }
  return tail;
}

}  // namespace

[[gnu::flatten]] SceneRange scene_range(const Survey& survey) {
  std::vector<SceneValue> levels;
  levels.reserve(survey.histogram.entries.size());
  std::uint64_t samples = 0;
  for (const auto [key, count] : survey.histogram.entries) {
    if (!survey.is_valid(key)) continue;
    levels.push_back(
        {key, survey.number(key) / 2, count});  // Halved, so that no difference overflows.
    samples += count;
  }
  if (levels.empty()) return {};
  const SceneRange whole{levels.front().key, levels.back().key,
                         2 * (levels.back().number - levels.front().number)};
  if (survey.content == Content::picture || facts_of(survey.type()).bytes == 1) return whole;

  // No one value, such as the sea's, may outweigh the rest.
  const auto weight = [&](const SceneValue& level) {
    return std::min(level.count, 1 + samples / 50);
  };
  std::uint64_t total = 0;
  for (const SceneValue& level : levels) total += weight(level);
  std::size_t first = 0;
  std::size_t last = levels.size() - 1;
  for (std::uint64_t sum = weight(levels[first]); 20 * sum <= total;)
    sum += weight(levels[++first]);
  for (std::uint64_t sum = weight(levels[last]); 20 * sum <= total;) sum += weight(levels[--last]);
  const double core =
      first < last ? levels[last].number - levels[first].number : std::abs(levels[first].number);
  if (core == 0) return whole;

  const Side upper(levels.begin() + static_cast<std::ptrdiff_t>(last), levels.end());
  Side lower(levels.rend() - 1 - static_cast<std::ptrdiff_t>(first), levels.rend());
  for (SceneValue& level : lower) level.number = -level.number;
  const double width = levels[last].number - levels[first].number;
  return {lower[levels_in_scene(lower, core, samples) - 1].key,
          upper[levels_in_scene(upper, core, samples) - 1].key,
          2 * (width + tail_of(lower, core) + tail_of(upper, core))};
}

}  // namespace stipple
