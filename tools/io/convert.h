#pragma once

#include <optional>

#include "stipple/image.h"
#include "stipple/pixels.h"

namespace stipple::io {

/// The same picture with `max_value` for white, rounded and clamped. NaN becomes black.
[[nodiscard]] Image to_integers(const Image& image, int max_value);

/// The same picture with 1 for white.
[[nodiscard]] Image to_floats(const Image& image);

/// The same picture in a type that has a white, or in that of so many levels. It has no metadata.
[[nodiscard]] Raster rescaled(const Raster& raster, SampleType type, int max_value = 0);

/// The same numbers in another type, if that holds them all. It has no metadata.
[[nodiscard]] std::optional<Raster> with_same_values(const Raster& raster, SampleType type);

/// The narrower type that reaches this white.
[[nodiscard]] inline SampleType plain_type(int max_value) {
  return max_value <= UINT8_MAX ? SampleType::uint8 : SampleType::uint16;
}

/// Swaps black and white in a plain type, in all channels but alpha.
void invert(Raster& raster);

}  // namespace stipple::io
