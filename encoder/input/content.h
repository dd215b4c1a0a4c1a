#pragma once

#include "encoder/input/survey.h"

namespace stipple {

/// From the pixels, the metadata and the histogram.
[[nodiscard]] Content content_of(const Survey& survey);

/// Those of black and white that mark holes, if one channel of a plain type looks like a depth map.
[[nodiscard]] std::vector<Key> holes_of_depth_picture(const Survey& survey);

}  // namespace stipple
