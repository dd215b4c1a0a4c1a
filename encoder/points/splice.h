#pragma once

#include "encoder/points/point_code.h"
#include "encoder/rate/goal.h"

namespace stipple {

/// Between two codes with the same settings, of which only the first keeps the goal's bound, finds
/// one that just keeps it. The top of the image comes from one, the rest from the other.
[[nodiscard]] PointCode splice_to_goal(const PointCode& allowed, const PointCode& beyond,
                                       const Goal& goal, ThreadPool& pool);

}  // namespace stipple
