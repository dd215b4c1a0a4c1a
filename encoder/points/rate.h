#pragma once

#include <span>

#include "format/points/layer.h"
#include "format/points/neighbours.h"

// What a point adds to the file. Its true cost is spread over every later point that has it as a
// context. Pricing it against its neighbours on all sides approximates that sum.

namespace stipple {

/// The bits for having a point at a site with these neighbours.
[[nodiscard]] float position_bits(const Neighbours& neighbours, Lattice lattice);

/// The bits for one of its levels.
[[nodiscard]] float level_bits(const Neighbours& neighbours, std::span<const Point> points,
                               int plane, int level);

}  // namespace stipple
