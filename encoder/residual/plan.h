#pragma once

#include "decoder/residual/plan.h"

namespace stipple {

/// Completes a plan that has its pixels, its error and its kind.
void complete_plan(RangePlan& plan, const Image& image, const HoleMap& holes, bool has_base);

}  // namespace stipple
