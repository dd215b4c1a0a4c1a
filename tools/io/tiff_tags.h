#pragma once

#include "tools/io/stored_image.h"
#include "tools/io/tiff_handle.h"

// The tags of a TIFF page that say nothing of how its samples are stored.

namespace stipple::io {

/// Takes the profile, the resolution, the no-data value, the georeferencing and the text. Warns of
/// the rest.
void read_tiff_tags(const TiffHandle& tiff, StoredImage& stored);

/// Empty if there is none.
[[nodiscard]] std::string tiff_description(const TiffHandle& tiff);

void write_tiff_tags(const TiffHandle& tiff, const Metadata& metadata);

}  // namespace stipple::io
