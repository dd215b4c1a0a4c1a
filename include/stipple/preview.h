#pragma once

#include <span>

#include "stipple/pixels.h"

namespace stipple {

/// A picture of an image for people, in 8-bit RGB, or RGBA if it has alpha or a palette with any.
/// Colour and 8-bit grey look as they are. Any other image shows its first channel in false colour,
/// from dark blue at the 1st percentile through green to light yellow at the 99th. Unknown samples
/// are magenta: NaN, infinities, these values, and what the metadata declares. Throws Error.
[[nodiscard]] Raster draw_preview(const Raster& raster, std::span<const double> no_data = {});

}  // namespace stipple
