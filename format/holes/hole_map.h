#pragma once

#include <cstdint>
#include <vector>

namespace stipple {

/// The samples that mean "unknown".
struct HoleMap {
  /// Distinct and ascending.
  std::vector<int> values;
  /// For each sample, in the order of Image::samples: 0 if it is valid, else 1 + the index of its
  /// value. Empty if `values` is.
  std::vector<std::uint8_t> kinds;

  bool operator==(const HoleMap&) const = default;
};

}  // namespace stipple
