#pragma once

#include "tools/cli/options.h"

// What EedParameters may be. The library would refuse other values too, but only after the images
// are read, and as a fault of theirs.

namespace stipple::cli {

inline constexpr Range kEedLambda{0.01, 1e6};
inline constexpr Range kEedSigma{0, 100};

}  // namespace stipple::cli
