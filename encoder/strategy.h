#pragma once

#include "encoder/contest.h"

namespace stipple {

/// Offers the contest each file that has a chance, for its image, target and effort.
void try_candidates(Contest& contest);

}  // namespace stipple
