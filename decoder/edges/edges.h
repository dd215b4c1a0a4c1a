#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "decoder/decoding.h"
#include "decoder/stored_mask.h"
#include "format/code.h"
#include "format/edges/tile.h"
#include "format/entropy/stream.h"
#include "format/holes/hole_map.h"

// The layer of stored edges: see docs/edges.md.

namespace stipple {

/// The image's planes: white is kWhite, colour is in opponent planes, and alpha comes last. Pixels
/// whose samples are all holes are zero. Throws Error(damaged_file).
[[nodiscard]] Planes decode_edges(const Header& header, const HoleMap& holes,
                                  const Streams& streams, ThreadPool& pool);

struct EdgeSummary {
  std::size_t segments = 0;
  /// The stored sides between pixels. Those around holes are not stored.
  std::size_t cracks = 0;
  /// Row by row: 1 for a pixel with such a crack above it or to its left, else 0.
  std::vector<std::uint8_t> mask;
};

/// Reads only the edges. Throws Error(damaged_file).
[[nodiscard]] EdgeSummary summarise_edges(const Header& header, const HoleMap& holes,
                                          const Streams& streams, ThreadPool& pool);

void decode_edges_part(Decoding& decoding);
void describe_edges_part(Decoding& decoding, FileInfo& info);
void mark_edges_part(Decoding& decoding, StoredMask& mask);

}  // namespace stipple
