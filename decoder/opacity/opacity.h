#pragma once

#include "decoder/decoding.h"
#include "format/opacity/opacity.h"

namespace stipple {

[[nodiscard]] inline bool has_alpha(int channels) { return channels % 2 == 0; }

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

[[nodiscard]] bool opacity_part_fits(const Code& code);
void decode_opacity_part(Decoding& decoding);

}  // namespace stipple
