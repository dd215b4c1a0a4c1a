#pragma once

#include <array>
#include <vector>

#include "codec/base/random.h"
#include "encoder/points/window.h"

namespace stipple {

/// A window's reconstruction, and how its squared error depends on each point's values.
struct TonalModel {
  explicit TonalModel(Window& window);

  /// The expected change of the squared error when one value changes and nothing else does.
  [[nodiscard]] float change(int point, int plane, float by) const;

  Planes planes;
  /// The planes less the target.
  Planes errors;
  /// Half the derivative of the squared error.
  std::array<std::vector<float>, kMaxLayerPlanes> slopes;
  /// The sum of a point's response over all pixels: the area that it governs.
  std::vector<float> areas;
};

/// Tonal optimisation on the quantiser's levels: changes many of them at once to lower
/// error + lambda * bits, and keeps each round only if the solve confirms it.
void refit_levels(Window& window, float lambda, int rounds, Random& random);

}  // namespace stipple
