#pragma once

#include <cstdint>
#include <span>

#include "format/code.h"
#include "format/entropy/stream.h"
#include "stipple/metadata.h"

namespace stipple {

inline constexpr PartNumber kMetadataPart{6};

// docs/format/container.md has the syntax. Empty metadata is an empty stream.

/// `size` is the image's, and so the mask's. Throws Error for a profile or tags above their limits,
/// or an unknown rendering intent or unit.
[[nodiscard]] Stream write_metadata(const Metadata& metadata, Size size);

/// Throws Error for a damaged stream, or one that needs a newer reader.
[[nodiscard]] Metadata read_metadata(std::span<const std::uint8_t> stream, Size size);

}  // namespace stipple
