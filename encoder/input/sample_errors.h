#pragma once

#include <cstdint>
#include <span>

#include "encoder/input/survey.h"

namespace stipple {

/// How a decoded image differs from the caller's, in its units. Colour that is fully transparent
/// in both counts as equal.
struct SampleErrors {
  /// Over all samples, as for a PSNR.
  double mean_square = 0;
  /// Over those that are valid in both images.
  double rms = 0;
  double largest = 0;
  /// Samples that became unknown, or ceased to be.
  std::uint64_t changed_holes = 0;
};

[[nodiscard]] SampleErrors errors_of(const Survey& survey, const PixelView& decoded);

/// The same from a complete histogram, and what each of its entries decodes to.
[[nodiscard]] SampleErrors errors_of(const Survey& survey, const Histogram& histogram,
                                     std::span<const Key> decoded);

}  // namespace stipple
