#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "tools/io/stored_image.h"

// PNG's metadata. libpng would derive some of these chunks from others, and drop them all when one
// displeases it; here each is taken as it stands.

namespace stipple::io {

/// Takes the metadata and the orientation from a PNG file, and warns of the rest. Throws Error for
/// an animation, and for a profile above the limit.
void read_png_chunks(ByteSpan file, StoredImage& stored);

struct PngChunk {
  std::string_view type;
  std::vector<std::uint8_t> content;
};

[[nodiscard]] std::vector<PngChunk> png_chunks_for(const Metadata& metadata);

}  // namespace stipple::io
