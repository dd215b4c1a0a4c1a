#pragma once

#include <span>
#include <vector>

#include "decoder/edges/curves.h"
#include "decoder/edges/ramp.h"
#include "format/edges/rim_syntax.h"

namespace stipple::edges {

/// A pixel beside a piece of a stroke.
struct RimPixel {
  Spot place;
  /// From its own segment's colour to the one across the edge.
  Tone step{};
  /// The share of it that lies across the curve.
  float coverage = 0;
  /// How far its centre is from the curve, towards its own side.
  float depth = 0;
  /// The first and last of the piece's cracks that it touches.
  int first = 0;
  int last = 0;
  bool on_right = false;
};

/// The channels of a rim pixel's levels: the first runs along its step, and the others across it.
class RimBasis {
 public:
  explicit RimBasis(const RimPixel& pixel);

  [[nodiscard]] Tone into(Tone tone) const { return flip(axis_.mirror(tone)); }
  [[nodiscard]] Tone out_of(Tone amounts) const { return axis_.mirror(flip(amounts)); }

 private:
  [[nodiscard]] Tone flip(Tone tone) const { return tone * Tone{sign_, 1, 1, 1}; }

  ColourAxis axis_;
  float sign_;
};

/// Anti-aliases the edges of painted segments: each pixel beside an edge takes the colour across it
/// by the area that the edge's curve cuts off.
class Rims {
 public:
  struct Piece {
    /// Among all the strokes' cracks.
    int first = 0;
    /// The range of its stroke there.
    int stroke_first = 0;
    int stroke_end = 0;
    /// How far a level of its shifts moves the curve; zero if it is too faint to have any.
    float shift_step = 0;
    PieceTraits traits;
  };

  /// Takes the colours on both sides of every crack from `painted`.
  Rims(const Strokes& strokes, std::span<const Tangent> tangents, const Picture& painted,
       float step);

  [[nodiscard]] const std::vector<Piece>& pieces() const { return pieces_; }
  [[nodiscard]] float step() const { return step_; }
  [[nodiscard]] const Tangent& tangent(const Piece& piece, int crack) const {
    return tangents_[piece.first + crack];
  }

  /// A piece's rim, in the order of the stroke. It lasts until the next call.
  std::span<const RimPixel> rim_of(const Piece& piece, const Shifts& shifts);
  [[nodiscard]] RimTraits traits_of(const Piece& piece, const RimPixel& pixel) const;
  /// What a pixel's levels add to it.
  [[nodiscard]] Tone correction(const RimPixel& pixel, const Levels& levels) const;

 private:
  void add_pieces(int first, int end);
  /// Among how many cracks the pixels left and right of one share their coverage.
  [[nodiscard]] std::array<float, 2> shares_at(const Piece& piece, int at) const;

  const Strokes& strokes_;
  std::span<const Tangent> tangents_;
  float step_;
  /// For each crack, the colour on its right less that on its left.
  std::vector<Tone> jumps_;
  std::vector<Piece> pieces_;
  std::vector<RimPixel> rim_;
};

/// Sample i of the k-th orthonormal cosine of a length.
[[nodiscard]] float cosine_basis(int length, int k, int i);

/// Adds `sign` times the rim's blend to the canvas.
void draw_rim(std::span<const RimPixel> rim, const Canvas& canvas, float sign = 1);

}  // namespace stipple::edges
