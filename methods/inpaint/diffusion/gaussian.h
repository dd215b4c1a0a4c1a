#pragma once

#include <vector>

namespace stipple {

/// Taps for blur(): a sampled Gaussian, cut off at three standard deviations, that sums to 1.
/// They are the same on every machine.
[[nodiscard]] std::vector<float> gaussian_taps(double sigma);

}  // namespace stipple
