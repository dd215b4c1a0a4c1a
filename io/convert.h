#pragma once

#include "stipple/image.h"

namespace stipple::io {

/// The same picture with `max_value` for white, rounded and clamped. NaN becomes black.
[[nodiscard]] Image to_integers(const Image& image, int max_value);

/// The same picture with 1 for white.
[[nodiscard]] Image to_floats(const Image& image);

}  // namespace stipple::io
