#pragma once

#include "encoder/input/survey.h"

namespace stipple {

/// Whether frames are slices through something smooth. A camera's have terraces or ragged holes,
/// which the strong coder takes far better than the pyramid does.
[[nodiscard]] bool looks_like_volume(const Survey& survey, int frames);

}  // namespace stipple
