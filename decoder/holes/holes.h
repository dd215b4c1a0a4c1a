#pragma once

#include <cstdint>
#include <vector>

#include "decoder/decoding.h"
#include "format/holes/holes.h"

namespace stipple {

/// For each value of an integer sample, 0 or 1 + its index among these no-data values.
[[nodiscard]] std::vector<std::uint8_t> kind_of_each_value(const std::vector<int>& values);

/// Writes the holes, and moves any other sample with a value of theirs to the nearest without.
void apply_holes(Image& image, const HoleMap& holes);

void decode_holes_part(Decoding& decoding);
void describe_holes_part(Decoding& decoding, FileInfo& info);

}  // namespace stipple
