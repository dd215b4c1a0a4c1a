#pragma once

#include "encoder/mode_decision.h"
#include "stipple/encode.h"

namespace stipple {

/// Takes the decision's winner, and says what was found and given up.
[[nodiscard]] Encoded report_on(ModeDecision& decision);

}  // namespace stipple
