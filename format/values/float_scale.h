#pragma once

#include <cstdint>
#include <vector>

namespace stipple {

/// The value map that a header can hold by itself: 16-bit codes for float32 samples.
struct FloatScale {
  static constexpr int kMaxValue = 65535;
  static constexpr int kMaxSpecials = 255;

  /// Codes from 0 to steps() lie evenly from black to white.
  float black = 0;
  float white = 1;
  /// The bits of the floats that the codes above those stand for: NaN, infinities and no-data.
  std::vector<std::uint32_t> specials = {};

  [[nodiscard]] int steps() const { return kMaxValue - static_cast<int>(specials.size()); }

  bool operator==(const FloatScale&) const = default;
};

}  // namespace stipple
