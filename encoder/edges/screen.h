#pragma once

#include "encoder/input/source.h"

namespace stipple {

/// A quick look at a bounded sample of the image: false if it is so textured that edges cannot win.
[[nodiscard]] bool edges_may_pay(const Source& source);

}  // namespace stipple
