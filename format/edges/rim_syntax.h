#pragma once

#include <array>

#include "format/edges/fill_syntax.h"

// The rim of an edge is the pixels on its two sides. Its syntax goes by pieces of strokes.

namespace stipple::edges {

inline constexpr int kMaxPieceCracks = 32;

/// The cosine transform of how far a piece's curve moves to the right.
struct Shifts {
  static constexpr int kMost = 12;
  /// The levels from here on are zero.
  int count = 0;
  std::array<int, kMost> levels{};

  bool operator==(const Shifts&) const = default;
};

/// What is known of a piece, in classes.
struct PieceTraits {
  /// Its colour step over the quantiser's.
  int contrast = 0;
  int uncertainty = 0;
  int cracks = 0;
};

/// Which corrections a piece's rim pixels have.
enum class Touch { none, along_step, all_channels };

/// What is known of a rim pixel, in classes.
struct RimTraits {
  int contrast = 0;
  int uncertainty = 0;
  /// How deep its centre lies on its own side of the curve.
  int depth = 0;
  bool on_right = false;
  /// A hash of the shape of the stroke around it.
  std::uint32_t shape = 0;
};

class RimSyntax {
 public:
  static constexpr int kContrasts = 8;
  static constexpr int kDepths = 6;

  /// What has been coded of late. A writer may put it back after pricing.
  struct Recent {
    int first_shift = 0;
    /// A fading sum of the sizes of corrections.
    int activity = 0;
    /// The last levels off the colour step, on the left and on the right.
    std::array<Levels, 2> tints{};
  };

  RimSyntax(Coder& coder, int channels) : coder_(coder), channels_(channels) {}

  void code(Shifts& shifts, const PieceTraits& piece);
  Touch code(Touch touch, const PieceTraits& piece);
  /// Channel 0 is towards the colour on the other side.
  void code(Levels& levels, const RimTraits& pixel, Touch touch);
  /// After a pixel has been coded for good: the next one of its shape will expect the same.
  void remember(const Levels& levels, const RimTraits& pixel);

  Recent recent;

 private:
  static constexpr std::size_t kShapes = 1 << 14;
  struct Precedent {
    std::uint32_t shape = 0;
    std::int16_t level = 0;
    std::int16_t repeats = 0;
  };

  Coder& coder_;
  int channels_;
  std::vector<Precedent> precedents_{kShapes};
};

}  // namespace stipple::edges
