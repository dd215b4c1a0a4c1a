#pragma once

#include "decoder/realtime/plane_coder.h"

namespace stipple::realtime {

/// By least squares on some thousands of samples, in which holes have no say and edges little.
[[nodiscard]] Taps fit_taps(const CodePlane& plane);

}  // namespace stipple::realtime
