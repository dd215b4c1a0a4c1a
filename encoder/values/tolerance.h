#pragma once

#include <cmath>

#include "encoder/input/survey.h"
#include "format/values/value_map.h"

namespace stipple {

/// What a valid sample may decode to under an error bound.
class SampleTolerance {
 public:
  SampleTolerance(const Survey& survey, ErrorBound bound) : survey_(survey), bound_(bound) {
    if (!survey.has_alpha()) return;
    has_ends_ = true;
    white_ = nearest_key(survey.type(), survey.pixels.layout.max_value);
  }

  [[nodiscard]] bool is_exact() const { return bound_.value == 0; }

  [[nodiscard]] double reach(double number) const {
    // The caller's own check may round the other way.
    constexpr double kSafePercent = 0.01 * (1 - 1e-12);
    return bound_.is_percent ? bound_.value * kSafePercent * std::abs(number) : bound_.value;
  }

  /// Transparent and opaque stay so, and no other alpha becomes so. The channels share their
  /// levels, so this holds for colour too.
  [[nodiscard]] bool pins(Key key) const { return has_ends_ && (key == 0 || key == white_); }

  [[nodiscard]] bool accepts(Key original, Key decoded) const {
    if (original == decoded) return true;
    if (is_exact() || pins(original) || pins(decoded) || !survey_.is_valid(decoded)) return false;
    const double number = survey_.number(original);
    return std::abs(survey_.number(decoded) - number) <= reach(number);
  }

 private:
  const Survey& survey_;
  ErrorBound bound_;
  bool has_ends_ = false;
  Key white_ = 0;
};

}  // namespace stipple
