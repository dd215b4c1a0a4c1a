#pragma once

#include "codec/pde/stencil.h"

// Anisotropic diffusion, div(D grad u), on cells. Cell (x, y) is the corner that pixel (x, y)
// shares with its neighbours above and to the left, so there is one more column and row of cells
// than of pixels.

namespace stipple {

/// The traceless part of a structure tensor J in every cell. The length of (stretch, shear) is the
/// difference of J's eigenvalues, which for a single gradient is its squared length.
struct Structure {
  explicit Structure(Size pixels)
      : stretch({pixels.width + 1, pixels.height + 1}), shear(stretch.size()) {}

  Plane stretch;  ///< J11 - J22.
  Plane shear;    ///< 2 J12.
};

enum class Accumulate { replace, add };

/// Adds the outer product of u's gradient to `structure`, or starts afresh with it.
void measure_structure(const Plane& u, Accumulate how, Structure& structure, ThreadPool& pool);

/// Smooths the structure over about a pixel. `scratch` is a plane of cells, and swaps its memory
/// with the structure's.
void integrate_structure(Structure& structure, Plane& scratch, ThreadPool& pool);

struct Anisotropy {
  /// Diffusion is 1 along an edge. Across it, it is Perona and Malik's 1 / (1 + s), with s the
  /// length of the structure over contrast².
  float contrast = 1;
  /// Null, or a plane of cells: each conducts 1 + this many times as well.
  const Plane* boost = nullptr;
};

/// Discretises the diffusion with the stencil family of Weickert, Welk and Wickert, which is
/// positive semi-definite for every tensor field. Diagonal links carry only what oblique edges
/// need.
void build_stencil(const Structure& structure, const Anisotropy& anisotropy, Stencil& stencil,
                   ThreadPool& pool);

}  // namespace stipple
