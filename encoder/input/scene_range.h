#pragma once

#include "encoder/input/survey.h"

namespace stipple {

/// From a survey that has its no-data values. A picture has no outliers.
[[nodiscard]] SceneRange scene_range(const Survey& survey);

}  // namespace stipple
