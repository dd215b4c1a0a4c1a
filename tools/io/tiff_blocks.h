#pragma once

#include "tools/io/stored_image.h"
#include "tools/io/tiff_layout.h"

namespace stipple::io {

/// Gives `stored` the samples of the open page as they are stored. Blocks that a sparse file
/// leaves out get its metadata's no-data value, or else 0. Throws Error.
void read_tiff_blocks(TiffHandle& tiff, const TiffLayout& layout, const Runtime& runtime,
                      StoredImage& stored);

/// Where the open page's samples begin, if they lie in the file as in memory, but for their byte
/// order.
[[nodiscard]] std::optional<std::uint64_t> find_plain_samples(const TiffHandle& tiff,
                                                              const TiffLayout& layout);

/// Gives `stored` samples that lie so, at any `offset`. Throws Error.
void read_plain_samples(const TiffHandle& tiff, const TiffLayout& layout, std::uint64_t offset,
                        const Runtime& runtime, StoredImage& stored);

}  // namespace stipple::io
