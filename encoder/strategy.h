#pragma once

#include "encoder/mode_decision.h"

namespace stipple {

/// Offers the decision each file that has a chance, for its image, target and effort.
void try_candidates(ModeDecision& decision);

}  // namespace stipple
