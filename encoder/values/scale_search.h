#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "encoder/input/survey.h"
#include "format/values/value_map.h"

namespace stipple {

/// Nothing if it is too large to be exact in a double.
[[nodiscard]] inline std::optional<std::int64_t> nearest_index(const LinearScale& scale,
                                                               double number) {
  const double index = std::rint((number - scale.origin) * scale.divisor / scale.step);
  return std::abs(index) < 0x1p50 ? std::optional(static_cast<std::int64_t>(index)) : std::nullopt;
}

struct FoundScale {
  LinearScale scale;
  /// It gives nearly all samples to the last bit.
  bool is_exact = false;
};

/// For floats that are really scaled integers, such as millimetres in metres.
[[nodiscard]] std::optional<FoundScale> find_linear_scale(const Survey& survey);

/// For other floats: the scale on which they are smoothest.
[[nodiscard]] KeyScale choose_key_scale(const Survey& survey);

}  // namespace stipple
