#pragma once

#include "format/code.h"
#include "format/hole_map.h"
#include "stipple/image.h"

// Fully transparent and fully opaque pixels stay so. They are stored as the holes of the alpha
// channel, with the values 0 and max_value.

namespace stipple {

[[nodiscard]] inline bool has_alpha(int channels) { return channels % 2 == 0; }

/// The header under which the map is stored.
[[nodiscard]] inline Header alpha_header(const Header& header) {
  return {header.size, 1, header.max_value};
}

/// The last channel of an integer image.
[[nodiscard]] Image alpha_of(const Image& image);

/// Sets the colour of every fully transparent pixel to 0.
void clear_hidden_colour(Image& image);

/// Holes keep their meaning under any alpha, and a value map may put anything there.
[[nodiscard]] inline bool clears_hidden_colour(const Header& header, const HoleMap& holes) {
  return holes.values.empty() && !header.mapped;
}

/// Writes the map, if it has values, into the alpha channel, and may then clear hidden colour.
void apply_opacity(Image& image, const HoleMap& opacity, bool clears_hidden);

}  // namespace stipple
