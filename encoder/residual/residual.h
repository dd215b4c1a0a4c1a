#pragma once

#include "decoder/residual/residual.h"
#include "encoder/holes/find_holes.h"

namespace stipple {

struct Residual {
  Streams streams;
  /// What read_residual() returns.
  Image decoded;
};

/// Holes come back exactly, and no other sample takes a value of theirs. Likewise an alpha of 0 or
/// max_value stays so, and no other alpha becomes so. `holes` is empty or from find_holes().
[[nodiscard]] Residual write_residual(const Image& original, const Image* base,
                                      const HoleMap& holes, const Tolerance& tolerance,
                                      ThreadPool& pool);

}  // namespace stipple
