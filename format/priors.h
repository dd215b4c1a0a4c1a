#pragma once

#include "format/code.h"
#include "format/logistic.h"

namespace stipple {

/// The models with which a layer starts.
[[nodiscard]] LogisticModel mask_prior(const LayerSettings& settings);
[[nodiscard]] LogisticModel level_prior(const LayerSettings& settings);

}  // namespace stipple
