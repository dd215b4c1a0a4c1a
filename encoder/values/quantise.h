#pragma once

#include <cstdint>
#include <optional>

#include "encoder/input/sample_errors.h"
#include "format/values/value_map.h"

namespace stipple {

/// An image as a value map and the codes that it applies to.
struct Quantised {
  ValueMap map;
  /// Of the narrowest of uint8, uint16 and uint32 that holds them.
  Raster codes;
  /// Of the samples that the map gives, if the histogram tells them.
  std::optional<SampleErrors> errors = std::nullopt;
};

/// Every valid sample decodes to within the bound, and every other one exactly. There are at most
/// `max_codes` codes, which is at least 2^16.
[[nodiscard]] Quantised quantise(const Survey& survey, ErrorBound bound, std::uint32_t max_codes);

struct FineCodes {
  Quantised quantised;
  /// By so much a level can be wrong, and the bound is kept unless it then meets a no-data value.
  int tolerance = 0;
};

/// Evenly spaced levels that are finer than the bound needs, where at most `max_levels` can be so.
/// Else it is quantise().
[[nodiscard]] FineCodes quantise_finely(const Survey& survey, ErrorBound bound,
                                        std::uint32_t max_levels);

/// Holds every sample in its raw bits, for a file that has no other part.
[[nodiscard]] ValueMap stored_map(const Survey& survey);

}  // namespace stipple
