#pragma once

#include <optional>

#include "stipple/compare.h"

namespace stipple {

/// Where a type has no white, the numbers are compared as they are, and `peak` stands for it.
[[nodiscard]] Comparison compare_at_peak(const Raster& a, const Raster& b,
                                         std::optional<double> peak, const Runtime& runtime);

}  // namespace stipple
