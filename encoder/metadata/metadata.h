#pragma once

#include "format/metadata/metadata_syntax.h"

namespace stipple {

/// What is kept when a size leaves no room for all of it: how the samples are to be read and shown.
[[nodiscard]] inline Metadata essential_metadata(Metadata metadata) {
  metadata.tags = metadata.stripped().tags;
  metadata.resolution.reset();
  metadata.no_data.reset();
  metadata.mask.clear();
  return metadata;
}

inline void add_metadata(const Metadata& metadata, Code& code) {
  if (!metadata.empty()) code[kMetadataPart] = {write_metadata(metadata, code.header.size)};
}

}  // namespace stipple
