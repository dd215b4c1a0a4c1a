#pragma once

#include <cstddef>
#include <vector>

#include "decoder/residual/bound.h"
#include "format/residual/residual_syntax.h"

namespace stipple {

/// Values that a large share of the samples have, such as a background's.
[[nodiscard]] std::vector<int> dominant_values(const std::vector<std::size_t>& counts,
                                               const Bound& bound);

/// Few levels, such that a bound accepts one of them for each value that has a count. The `exact`
/// values, which are distinct, are among them.
[[nodiscard]] LevelTable cover_values(const std::vector<std::size_t>& counts, const Bound& bound,
                                      const std::vector<int>& exact = {});

/// Whether most levels lie further apart than a uniform quantiser's would.
[[nodiscard]] bool is_sparse(const LevelTable& levels, const Bound& bound);

}  // namespace stipple
