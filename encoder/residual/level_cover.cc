#include "encoder/residual/level_cover.h"

#include <cstdlib>
#include <numeric>

namespace stipple {

std::vector<int> dominant_values(const std::vector<std::size_t>& counts, const Bound& bound) {
  constexpr std::uint64_t kShare = 64;
  constexpr std::size_t kLead = 4;  // Over each other value within the bound.
  const std::size_t total = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  std::vector<int> values;
  for (int value = 0; value <= bound.max_value; ++value) {
    bool dominates = counts[value] * kShare > total;
    const int last = std::min(bound.max_value, value + bound.error);
    for (int other = std::max(0, value - bound.error); dominates && other <= last; ++other) {
      dominates = other == value || counts[other] * kLead <= counts[value];
    }
    if (dominates) values.push_back(value);
  }
  return values;
}

LevelTable cover_values(const std::vector<std::size_t>& counts, const Bound& bound,
                        const std::vector<int>& exact) {
  std::vector<std::size_t> open = counts;
  LevelTable levels;
  const auto add = [&](int level) {
    levels.push_back(static_cast<std::uint16_t>(level));
    const int last = std::min(bound.max_value, level + bound.error);
    for (int value = std::max(0, level - bound.error); value <= last; ++value) {
      if (open[value] > 0 && bound.accepts(value, level)) open[value] = 0;
    }
  };
  for (const int value : exact) add(value);
  for (int low = 0; low <= bound.max_value; ++low) {
    if (open[low] == 0) continue;
    // The furthest level that serves the lowest open value decides which others share it. It then
    // moves towards their mean as far as it can.
    int level = std::min(bound.max_value, low + bound.error);
    while (!bound.accepts(low, level)) --level;
    int high = low;
    std::size_t count = 0;
    std::uint64_t sum = 0;
    for (int value = low; value <= std::min(bound.max_value, level + bound.error); ++value) {
      if (open[value] == 0 || !bound.accepts(value, level)) continue;
      high = value;
      count += open[value];
      sum += std::uint64_t{open[value]} * value;
    }
    const auto mean = static_cast<int>((sum + count / 2) / count);
    const int centred = std::min(level, std::max(mean, high - bound.error));
    add(bound.reserves(centred) ? level : centred);
  }
  std::sort(levels.begin(), levels.end());
  return levels;
}

bool is_sparse(const LevelTable& levels, const Bound& bound) {
  std::size_t wide = 0;
  for (std::size_t i = 1; i < levels.size(); ++i)
    wide += levels[i] - levels[i - 1] > bound.step() ? 1 : 0;
  return 2 * wide > levels.size();
}

}  // namespace stipple
