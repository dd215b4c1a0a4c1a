#pragma once

#include "codec/base/region.h"
#include "methods/inpaint/spline/spline_axis.h"
#include "methods/inpaint/spline/variation.h"

namespace stipple {

enum class Along { rows, columns };

/// Multiplies the rows or columns of `in` by a band matrix, stored like SplineAxis::prefilter.
void apply_band(const Region& region, const Plane& diagonals, Along along, const Plane& in,
                Plane& out, ThreadPool& pool);

/// A spline's cells, each named by the first of its order x order coefficients.
struct SplineCells {
  const SplineAxis& horizontal;
  const SplineAxis& vertical;
  /// 1 for the cells whose variation counts, else 0.
  const Plane& counted;
  const Plane& coefficients;
  /// Plane k: the force of each column of cells on the coefficients k columns to its right.
  Planes& forces;
};

/// The floats that the duals of a strip take up.
constexpr std::size_t dual_count(const Strip& strip, int order) {
  return std::size_t{2} * kMaxLanes * quadrature_nodes(order) * quadrature_nodes(order) *
         (strip.bottom - strip.top - order + 1);
}

/// Takes a dual step at the quadrature nodes of the cells that have all their rows of coefficients
/// in the strip, and fills the strip's forces.
void ascend_cells(const SplineCells& cells, const Strip& strip, Variation::DualStep step,
                  float* duals);

}  // namespace stipple
