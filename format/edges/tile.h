#pragma once

#include <vector>

#include "format/code.h"
#include "format/edges/coder.h"
#include "format/holes/hole_map.h"

namespace stipple {
inline constexpr PartNumber kEdgesPart{1};
}  // namespace stipple

namespace stipple::edges {

/// The label of a pixel that belongs to no segment, because all of its samples are holes.
inline constexpr int kNoSegment = -1;

/// A number for each pixel of a tile, row by row.
using Labels = std::vector<int>;

/// A part of the image that has its own stream, and depends on no other.
struct Tile {
  static constexpr int kMaxSide = 1024;

  int left = 0;
  int top = 0;
  Size size;
};

/// The fewest rows and columns of nearly equal tiles, in raster order.
[[nodiscard]] std::vector<Tile> tiles_of(Size image);

/// kNoSegment for a tile's holes and 0 for its other pixels; empty if it has no holes.
[[nodiscard]] Labels holes_of(const Header& header, const HoleMap& holes, const Tile& tile);

/// A tile's first bit: whether its edges are anti-aliased. Starts the coder's model.
bool code_smoothness(Coder& coder, bool smooth);

/// The quantiser of everything after a tile's partition.
struct Fineness {
  static constexpr int kBits = 7;
  static constexpr int kPerOctave = 6;
  int index = 0;

  /// For a coefficient of unit norm: 2^(11 - index / kPerOctave).
  [[nodiscard]] float step() const;
  bool operator==(const Fineness&) const = default;
};

Fineness code_fineness(Coder& coder, Fineness fineness);

}  // namespace stipple::edges
