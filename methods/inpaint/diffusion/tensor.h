#pragma once

#include "codec/pde/stencil.h"

// The discretisation of div(D grad u) for a tensor D that is given at the pixels.

namespace stipple {

struct TensorField {
  explicit TensorField(Size size) : xx(size), xy(size), yy(size) {}

  Plane xx;
  Plane xy;
  Plane yy;
};

/// The share of the trace that diffuses through diagonal links: alpha in the stencil family of
/// Weickert, Welk and Wickert. Hoeltgen et al. do not state their stencil; this value reproduces
/// their error for a regular grid.
inline constexpr float kDiagonalShare = 0.375F;

/// Continues a plane by one pixel into its border, evenly (sign 1) or oddly (sign -1). Kernels that
/// expect a border of zeros must not see it afterwards.
void mirror_into_border(Plane& plane, float sign = 1);

/// Averages the tensor over each square of four pixels and spreads it over the square's six links.
/// The stencil is linear in the tensor, and positive semi-definite if the tensor is.
void discretise(TensorField& tensor, Stencil& stencil, ThreadPool& pool);

}  // namespace stipple
