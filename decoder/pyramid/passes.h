#pragma once

#include <vector>

#include "format/pyramid/pyramid_syntax.h"

namespace stipple::pyramid {

/// Halves the stride along one axis: it gives the samples midway between the known ones.
struct Pass {
  int axis = 0;
  /// Of the lattice that is known after it.
  Triple strides{};
  /// How many passes follow it.
  int level = 0;
  /// The nearest known samples, in strides. The first two lie on the axis.
  std::vector<Triple> neighbours = {};
  /// For each of them, the one on the other side, or -1.
  std::vector<int> opposites = {};
  /// The length of a stride along each axis, where that along `axis` is 1.
  std::array<double, 3> lengths{};
};

/// From the first sample of a box to all of them. The longest stride is always halved next.
[[nodiscard]] std::vector<Pass> passes_of(Triple extent, Triple spacing);

}  // namespace stipple::pyramid
