#pragma once

#include "encoder/edges/detail_search.h"

namespace stipple::edges {

/// Chooses, writes and paints the fills of a partition so that they come close to `wanted`.
void write_fills(Coder& coder, const TileTarget& target, const Picture& wanted,
                 const Partition& partition, const Terms& terms, const Canvas& canvas);

}  // namespace stipple::edges
