#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "format/residual/bound.h"
#include "format/residual/number_syntax.h"

namespace stipple {

/// The ascending values that a channel decodes to. Its samples are then coded as indices, exactly.
using LevelTable = std::vector<std::uint16_t>;

/// Values that a large share of the samples have, such as a background's.
[[nodiscard]] std::vector<int> dominant_values(const std::vector<std::size_t>& counts,
                                               const Bound& bound);

/// Few levels, such that a bound accepts one of them for each value that has a count. The `exact`
/// values, which are distinct, are among them.
[[nodiscard]] LevelTable cover_values(const std::vector<std::size_t>& counts, const Bound& bound,
                                      const std::vector<int>& exact = {});

/// For each value up to max_value, the index of the nearest level that the bound accepts for it.
[[nodiscard]] std::vector<std::uint16_t> index_levels(const LevelTable& levels, const Bound& bound);

/// Whether most levels lie further apart than a uniform quantiser's would.
[[nodiscard]] bool is_sparse(const LevelTable& levels, const Bound& bound);

/// Codes each gap between levels against the gap before. An empty table is none.
template <class Coder>
void code_level_table(Coder& coder, LevelTable& levels, int max_value) {
  const std::uint64_t count = code_plain_number(coder, levels.size());
  levels.resize(std::min<std::uint64_t>(count, max_value + 1));
  if (levels.empty()) return;
  DifferenceModel<2, 8> model(Doubt::large);
  int last = -1;
  int gap = 1;
  int change = 0;
  auto left = static_cast<int>(levels.size());
  for (std::uint16_t& level : levels) {
    const int widest = max_value - last - --left;
    gap = std::min(gap, widest);
    const ContextId trend = context_of(std::clamp(change, -2, 2), std::min(gap, 3));
    change = model.code(
        coder, level - last - gap,
        {.below = gap - 1, .above = widest - gap, .size = {0, trend}, .sign = {0, trend}});
    gap += change;
    last += gap;
    level = static_cast<std::uint16_t>(last);
  }
}

}  // namespace stipple
