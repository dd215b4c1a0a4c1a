#pragma once

#include <optional>

#include "encoder/input/source.h"

namespace stipple {

/// For a picture with flat white, a source in which that lies above white. Ripples of the size that
/// `lambda` allows are then clamped away, and white comes back exactly.
[[nodiscard]] std::optional<Source> with_white_raised(const Source& source,
                                                      const Original& original, double lambda);

}  // namespace stipple
