#pragma once

#include <cstddef>

#include "codec/base/pixel_view.h"

namespace stipple {

/// Throws the Error that write_raster() would, so that it can come before the work of decoding.
void check_destination(const PixelLayout& from, std::size_t bytes, const PixelLayout& to);

/// The colours for which indices stand, with the rest of the metadata.
[[nodiscard]] Raster palette_colours(const PixelView& indices, const Metadata& metadata);

}  // namespace stipple
