#pragma once

#include <array>
#include <functional>
#include <vector>

#include "codec/base/pixel_view.h"
#include "codec/base/random.h"
#include "stipple/decode.h"
#include "stipple/encode.h"

// Measurements of every sample type.

namespace stipple::testing {

inline constexpr std::array kSampleTypes{
    SampleType::uint8,  SampleType::uint16,  SampleType::float32,
    SampleType::int8,   SampleType::int16,   SampleType::int32,
    SampleType::uint32, SampleType::float16, SampleType::float64};

/// One channel of the nearest samples to number(x, y).
Raster raster_of(Size size, SampleType type, const std::function<double(int, int)>& number);

std::vector<double> numbers_of(const Raster& raster);

/// Rough hills, from about 20 to 120.
double height_at(int x, int y);
Raster terrain(Size size, SampleType type);

/// A wall and a box before it, from 1000 to 3000 with noise, and 0 in a shadow and in specks.
double depth_at(int x, int y);

/// Of any size, channels, scale and roughness, strewn with the type's ends, both zeros, and in
/// floats with subnormals, infinities and NaNs of many kinds.
Raster awkward_raster(SampleType type, Random& random);

/// On one thread.
Encoded encoded(const Raster& raster, const EncodeOptions& options = {});

inline Raster through_a_file(const Raster& raster, const EncodeOptions& options = {}) {
  return decode_raster(encoded(raster, options).file);
}

}  // namespace stipple::testing
