#pragma once

#include "encoder/contest.h"
#include "stipple/encode.h"

namespace stipple {

/// Takes the contest's winner, and says what was found and given up.
[[nodiscard]] Encoded report_on(Contest& contest);

}  // namespace stipple
