#pragma once

#include "decoder/edges/rims.h"
#include "encoder/edges/detail_search.h"

namespace stipple::edges {

/// Chooses how a tile's curves shift and how their rims are corrected.
class RimSearch {
 public:
  /// `canvas` holds the painted segments. Draws the rims on it, with the shifts that pay.
  RimSearch(const TileTarget& target, const Strokes& strokes, std::span<const Tangent> tangents,
            const Terms& terms, const Canvas& canvas);

  /// Chooses the corrections, adds them to the canvas, and writes everything.
  void write(Coder& coder);

  /// Sets `wanted` to what the segments should have been painted with, given how their rims came
  /// out. Takes the rims off the canvas again.
  void advise_fills(const Canvas& wanted);

 private:
  [[nodiscard]] Tone error_at(Spot pixel) const { return target_.picture[pixel] - canvas_[pixel]; }
  [[nodiscard]] float error_on(std::span<const RimPixel> rim) const;
  [[nodiscard]] Shifts better_shifts(const Rims::Piece& piece, std::span<const RimPixel> rim,
                                     const Shifts& shifts) const;
  void refit(const Rims::Piece& piece, Shifts& shifts);
  /// Returns the change in error plus the price of the bits.
  float choose_levels(Coder& coder, RimSyntax& syntax, const Rims::Piece& piece,
                      std::span<const RimPixel> rim, Touch touch,
                      std::vector<Levels>& chosen) const;

  const TileTarget& target_;
  Terms terms_;
  Canvas canvas_;
  Rims rims_;
  std::vector<Shifts> shifts_;
};

}  // namespace stipple::edges
