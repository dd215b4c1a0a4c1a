#pragma once

#include <vector>

#include "format/code.h"
#include "format/holes/hole_map.h"

namespace stipple {

/// Makes outlines cheaper: a sample becomes a hole if most of those within `radius` are, and else
/// ceases to be one. It touches only the kinds that are `is_free`, by their number in the map.
void simplify_holes(const Header& header, const std::vector<bool>& is_free, int radius,
                    HoleMap& holes);

}  // namespace stipple
