#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "stipple/image.h"
#include "stipple/runtime.h"

// Between an Image and pixels in the caller's own memory. Each function throws Error.

namespace stipple {

/// An Image holds the first three. Files store these numbers.
enum class SampleType {
  uint8 = 0,
  uint16 = 1,
  float32 = 2,
  int8 = 3,
  int16 = 4,
  int32 = 5,
  uint32 = 6,
  /// IEEE 754 binary16.
  float16 = 7,
  float64 = 8,
};

/// The types' names, by number. They are NumPy's.
inline constexpr std::array<std::string_view, 9> kSampleTypeNames{
    "uint8", "uint16", "float32", "int8", "int16", "int32", "uint32", "float16", "float64"};

constexpr std::string_view name_of(SampleType type) {
  return kSampleTypeNames.at(static_cast<std::size_t>(type));
}

/// Rows from the top, channels interleaved, samples in the machine's byte order at any alignment.
struct PixelLayout {
  int width = 0;
  int height = 0;
  int channels = 0;
  SampleType type = SampleType::uint8;
  /// The value of white. 0 stands for 255, 65535 or, in floats, 1. Signed and 32-bit integers have
  /// no white, and keep 0.
  int max_value = 0;
  /// Bytes from one row to the next. 0 stands for rows without padding.
  std::size_t stride = 0;

  bool operator==(const PixelLayout&) const = default;
};

/// An image of any sample type, in memory of its own. Its rows have no padding.
struct Raster {
  PixelLayout layout;
  std::vector<std::uint8_t> bytes = {};
  Metadata metadata = {};

  [[nodiscard]] std::span<const std::byte> memory() const {
    return std::as_bytes(std::span(bytes));
  }

  /// `Sample` is that of the layout's type; for float16, std::uint16_t gives the bits.
  template <class Sample>
  [[nodiscard]] std::span<Sample> samples() {
    return {reinterpret_cast<Sample*>(bytes.data()), bytes.size() / sizeof(Sample)};
  }
  template <class Sample>
  [[nodiscard]] std::span<const Sample> samples() const {
    return {reinterpret_cast<const Sample*>(bytes.data()), bytes.size() / sizeof(Sample)};
  }

  bool operator==(const Raster&) const = default;
};

/// All zero. The layout's stride is ignored.
[[nodiscard]] Raster make_raster(const PixelLayout& layout);

[[nodiscard]] Raster to_raster(Image image);

/// Refuses, as unsupported, a type that an Image cannot hold.
[[nodiscard]] Image to_image(Raster raster);

/// The colours of a raster with a palette, as RGB or RGBA; any other raster as it is.
[[nodiscard]] Raster without_palette(Raster raster);

/// How the image's own samples lie.
[[nodiscard]] PixelLayout layout_of(const Image& image);

/// The memory that a layout takes. The last row needs no padding.
[[nodiscard]] std::size_t bytes_needed(const PixelLayout& layout);

/// A copy of the pixels, of a type that an Image can hold. No integer sample may exceed the
/// layout's max_value.
[[nodiscard]] Image read_pixels(std::span<const std::byte> memory, const PixelLayout& layout,
                                const Runtime& runtime = {});

/// The layout has the image's width and height. Samples are scaled to its type and max_value, and
/// clamped if integers. Alpha is added or dropped, and grey becomes RGB, but not the reverse. With
/// three or four channels, a palette's indices become its colours. The padding is left as it is.
void write_pixels(const Image& image, std::span<std::byte> memory, const PixelLayout& layout);

/// write_pixels() for any type. To or from a type without a white, samples keep their values, and
/// a type that cannot hold them all is refused.
void write_raster(const Raster& raster, std::span<std::byte> memory, const PixelLayout& layout);

}  // namespace stipple
