#pragma once

#include <span>
#include <vector>

#include "format/metadata/metadata_syntax.h"

// A packet lists only the frames whose metadata differs from that of the frame before. Before a key
// packet there is none.

namespace stipple {

/// About what a copy takes in memory. The frames of a packet may have kMaxPacketMetadata together,
/// which any one frame stays below.
[[nodiscard]] std::uint64_t weight_of(const Metadata& metadata);
inline constexpr std::uint64_t kMaxPacketMetadata = std::uint64_t{1} << 27U;

[[nodiscard]] Stream write_frame_metadata(std::span<const Metadata> frames, const Metadata& before,
                                          Size size);

/// Throws Error.
[[nodiscard]] std::vector<Metadata> read_frame_metadata(std::span<const std::uint8_t> section,
                                                        int frames, const Metadata& before,
                                                        Size size);

}  // namespace stipple
