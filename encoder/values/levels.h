#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "encoder/input/histogram.h"
#include "encoder/values/tolerance.h"
#include "format/values/value_map.h"

namespace stipple {

/// One decoded value, and the run of a histogram's entries that it stands for.
struct Level {
  std::int64_t index = 0;
  std::int64_t correction = 0;
  /// One past its last entry.
  std::size_t end = 0;
  std::uint64_t count = 0;
};

/// As few levels of a map's scale as keep the tolerance for these entries, which are valid and
/// within its reach. The map has its specials.
[[nodiscard]] std::vector<Level> cover_entries(std::span<const ValueCount> entries,
                                               const Survey& survey, const ValueMap& map,
                                               const SampleTolerance& tolerance);

/// Whether coding samples by rank would save more than the table costs.
[[nodiscard]] bool table_pays(const std::vector<Level>& levels);

}  // namespace stipple
