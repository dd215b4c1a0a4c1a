#pragma once

#include "encoder/input/survey.h"
#include "encoder/values/lossy_codes.h"

namespace stipple {

/// The fully transparent and fully opaque pixels, if the codes have such. Clears the colour that
/// they hide wherever a decoder will.
[[nodiscard]] HoleMap find_opacity(const Survey& survey, LossyCodes& lossy);

}  // namespace stipple
