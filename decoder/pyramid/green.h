#pragma once

#include <array>
#include <vector>

#include "decoder/pyramid/passes.h"

// Inpainting from a few known samples, by the Green's function of the diffusion: the solution is a
// sum of one copy around each of them, and so at any point a weighted mean of their values.

namespace stipple::pyramid {

using Weights = std::array<float, kNeighbours>;

struct PassStencil {
  /// For each way in which a gradient can point, to the nearest of the lattice's 26 directions.
  /// In the middle, and alone unless the diffusion is EED, those for no gradient.
  std::vector<Weights> weights;
  /// For EED, the weights that give the gradient along each axis.
  std::array<Weights, 3> gradient{};

  void correct(const Corrections& corrections);
};

/// The mode is homogeneous, biharmonic or eed.
[[nodiscard]] PassStencil stencil_of(const Pass& pass, Mode mode);

}  // namespace stipple::pyramid
