#pragma once

#include "codec/base/plane.h"
#include "stipple/mode.h"

// Oracles for the linear operators: Eigen's direct solvers in double precision, on matrices that
// share no code with the product.

namespace stipple::testing {

/// Inpaints the values of `image` where `known` is 1.
Plane direct_inpainting(Mode mode, const Plane& image, const Plane& known);

/// The inpainting closest to `image`, by least squares on the dense matrix of echoes.
Plane direct_tonal_optimum(Mode mode, const Plane& image, const Plane& known);

}  // namespace stipple::testing
