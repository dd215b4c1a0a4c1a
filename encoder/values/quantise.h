#pragma once

#include <cstdint>

#include "encoder/input/survey.h"
#include "format/values/value_map.h"

namespace stipple {

/// An image as a value map and the codes that it applies to.
struct Quantised {
  ValueMap map;
  /// Of the narrowest of uint8, uint16 and uint32 that holds them.
  Raster codes;
};

/// Every valid sample decodes to within the bound, and every other one exactly. There are at most
/// `max_codes` codes, which is at least 2^16.
[[nodiscard]] Quantised quantise(const Survey& survey, ErrorBound bound, std::uint32_t max_codes);

/// Zero codes for a map.
[[nodiscard]] Raster blank_codes(const PixelLayout& layout, const ValueMap& map);

}  // namespace stipple
