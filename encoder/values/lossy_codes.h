#pragma once

#include <optional>
#include <vector>

#include "encoder/input/survey.h"
#include "format/code.h"
#include "format/holes/hole_map.h"
#include "format/values/value_map.h"

namespace stipple {

/// An image in the codes of at most 16 bits that the lossy parts give.
struct LossyCodes {
  Header header;
  /// Nothing if the codes are the samples. The header may hold it.
  std::optional<ValueMap> map = std::nullopt;
  Image codes = {};
  HoleMap holes = {};
  /// By their number in the map, the kinds of holes whose values the caller did not give.
  std::vector<bool> is_guessed = {};
};

/// What becomes of the samples that are not part of the scene. Those that are not kept are filled
/// in from around them. NaN, the infinities and the caller's no-data values are always kept.
struct Keeping {
  bool outliers = true;
  bool guessed_holes = true;
};

/// The scene alone sets the scale. Throws Error for too many kinds of holes.
[[nodiscard]] LossyCodes lossy_codes(const Survey& survey, Keeping keeping);

}  // namespace stipple
