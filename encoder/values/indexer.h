#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "encoder/values/scale_search.h"
#include "format/values/value_map.h"

namespace stipple {

/// Where a sample lies on a map's scale.
struct Placement {
  std::int64_t index = 0;
  /// What chooses it among the floats that share the index.
  std::uint64_t raw = 0;
  int raw_bits = 0;
};

/// Of a finite sample. Nothing if it is beyond the scale's reach. Unused bits are rounded off.
[[nodiscard]] inline std::optional<Placement> place_on(const ValueMap& map, Key key) {
  if (!map.keys) {
    const auto index = nearest_index(map.linear, number_of(map.type, key));
    return index ? std::optional(Placement{*index}) : std::nullopt;
  }
  const auto [unused_bits, even_below] = *map.keys;
  const int mantissa_bits = facts_of(map.type).mantissa_bits - unused_bits;
  const Key magnitude = ((key < 0 ? ~key : key) + (Key{1} << unused_bits >> 1)) >> unused_bits;
  const int doublings = std::clamp(static_cast<int>(magnitude >> mantissa_bits), 1, even_below) - 1;
  const int down = even_below - 1 - doublings;
  const Key index = down < 63 ? (magnitude - (Key{doublings} << mantissa_bits)) >> down : 0;
  const KeyScale::Cell cell = map.keys->cell_at(map.type, index);
  return Placement{key < 0 ? ~index : index, magnitude - cell.first, cell.raw_bits};
}

}  // namespace stipple
