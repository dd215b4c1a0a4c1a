#pragma once

#include <cstddef>

#include "tools/io/stored_image.h"
#include "tools/io/tiff_layout.h"

namespace stipple::io {

/// Gives `stored` the samples of the open page as they are stored. Blocks that a sparse file
/// leaves out get its metadata's no-data value, or else 0. Throws Error.
void read_tiff_blocks(TiffHandle& tiff, const TiffLayout& layout, std::size_t file_size,
                      const Runtime& runtime, StoredImage& stored);

}  // namespace stipple::io
