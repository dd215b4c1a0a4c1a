#pragma once

#include <algorithm>
#include <cstdlib>
#include <span>

namespace stipple {

/// What the valid samples of one channel may decode to.
struct Bound {
  int error = 0;
  int max_value = 0;
  /// For alpha: 0 and max_value stand for themselves alone.
  bool pins_ends = false;
  /// Ascending.
  std::span<const int> no_data;

  /// The widest spacing of values that leaves none further than `error` from the nearest.
  [[nodiscard]] int step() const { return 2 * error + 1; }

  /// Whether a value may never stand for another.
  [[nodiscard]] bool reserves(int value) const {
    return pins(value) || std::binary_search(no_data.begin(), no_data.end(), value);
  }
  [[nodiscard]] bool pins(int value) const {
    return pins_ends && (value == 0 || value == max_value);
  }
  [[nodiscard]] bool accepts(int original, int decoded) const {
    return original == decoded ||
           (std::abs(original - decoded) <= error && !pins(original) && !reserves(decoded));
  }
};

}  // namespace stipple
