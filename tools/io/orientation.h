#pragma once

#include "stipple/pixels.h"

namespace stipple::io {

/// What makes a stored picture upright, by its number in Exif and TIFF.
enum class Orientation {
  upright = 1,
  mirror,
  turn_over,
  flip,
  transpose,
  turn_clockwise,
  transverse,
  turn_anticlockwise,
};

/// Viewers take a number that means nothing for upright, and so does this.
[[nodiscard]] Orientation orientation_numbered(unsigned number);

void turn_upright(Raster& image, Orientation orientation);

}  // namespace stipple::io
