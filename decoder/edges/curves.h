#pragma once

#include <vector>

#include "decoder/edges/canvas.h"

namespace stipple::edges {

/// The tangent of an edge's curve at one crack.
struct Tangent {
  /// Of unit length, towards the right of the stroke.
  Vector normal;
  /// From the middle of the crack to the curve, along the normal.
  float offset = 0;
  /// How uncertain the curve is there, from 0 on long arcs to kUncertainties - 1 at sharp corners.
  int uncertainty = 0;

  static constexpr int kUncertainties = 4;
};

/// Recovers smooth curves from their staircases: one tangent for each of the strokes' cracks.
[[nodiscard]] std::vector<Tangent> fit_curves(const Strokes& strokes);

}  // namespace stipple::edges
