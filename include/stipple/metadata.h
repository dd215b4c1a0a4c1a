#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace stipple {

/// The largest ICC profile, 16 MiB: no JPEG file can hold a larger one.
inline constexpr std::size_t kMaxProfileBytes = std::size_t{1} << 24;

enum class RenderingIntent : std::uint8_t { perceptual, relative, saturation, absolute };

/// The x and y of white, red, green and blue, times 100,000.
using Chromaticities = std::array<std::uint32_t, 8>;

/// The code points of ITU-T H.273: primaries, transfer function, matrix, and 1 for full range.
using Cicp = std::array<std::uint8_t, 4>;

/// What PNG writers give as the gamma and the chromaticities of sRGB.
inline constexpr std::uint32_t kSrgbGamma = 45455;
inline constexpr Chromaticities kSrgbChromaticities{31270, 32900, 64000, 33000,
                                                    30000, 60000, 15000, 6000};

/// The most tags of an image, and the most that they may take together, 64 MiB.
inline constexpr std::size_t kMaxTags = 4096;
inline constexpr std::size_t kMaxTagBytes = std::size_t{1} << 26;

/// Pixels in a unit of length. Without a unit, only the ratio of the two counts.
struct Resolution {
  enum class Unit : std::uint8_t { none, inch, centimetre, metre };

  float x = 1;
  float y = 1;
  Unit unit = Unit::none;

  bool operator==(const Resolution&) const = default;
};

/// Red, green, blue and alpha, from 0 to 65535. An 8-bit value is stored times 257.
using PaletteColour = std::array<std::uint16_t, 4>;

/// Something that only its own file format understands, such as a GeoTIFF's keys. docs/files.md
/// lists the names that the command uses.
struct Tag {
  std::string name;
  std::vector<std::uint8_t> value;

  bool operator==(const Tag&) const = default;
};

/// What an image's samples stand for. It is carried along. Where the first five members disagree
/// about colours, a viewer goes by the first that it understands.
struct Metadata {
  std::optional<Cicp> cicp = std::nullopt;
  /// Empty for none.
  std::vector<std::uint8_t> icc_profile = {};
  /// Present if the samples are declared to be sRGB.
  std::optional<RenderingIntent> srgb = std::nullopt;
  /// The exponent from light to samples, times 100,000.
  std::optional<std::uint32_t> gamma = std::nullopt;
  std::optional<Chromaticities> chromaticities = std::nullopt;

  std::optional<Resolution> resolution = std::nullopt;
  /// If not empty, the image has one channel of uint8 or uint16, which are indices into this. One
  /// beyond its end shows opaque black.
  std::vector<PaletteColour> palette = {};
  /// No channel is alpha: the last of two or four is data, like the others.
  bool has_data_bands = false;
  /// The value that the image's source declares to mean "unknown".
  std::optional<double> no_data = std::nullopt;
  /// Empty, or a byte for each pixel: 0 where its source declares it unknown, and 255 elsewhere.
  std::vector<std::uint8_t> mask = {};
  std::vector<Tag> tags = {};

  [[nodiscard]] bool empty() const { return *this == Metadata{}; }

  /// Null if there is none.
  [[nodiscard]] const Tag* find_tag(std::string_view name) const {
    for (const Tag& tag : tags) {
      if (tag.name == name) return &tag;
    }
    return nullptr;
  }

  /// Only what the samples cannot be understood without: the palette, the bands, what is unknown,
  /// and the tags whose names begin with "samples.".
  [[nodiscard]] Metadata stripped() const {
    Metadata rest{
        .palette = palette, .has_data_bands = has_data_bands, .no_data = no_data, .mask = mask};
    for (const Tag& tag : tags) {
      if (tag.name.starts_with("samples.")) rest.tags.push_back(tag);
    }
    return rest;
  }

  bool operator==(const Metadata& other) const {
    const auto members = [](const Metadata& m) {
      return std::tie(m.cicp, m.icc_profile, m.srgb, m.gamma, m.chromaticities, m.resolution,
                      m.palette, m.has_data_bands, m.mask, m.tags);
    };
    // NaN is a usual no-data value, and equals nothing.
    const auto is_nan = [](std::optional<double> value) { return value && std::isnan(*value); };
    return members(*this) == members(other) &&
           (no_data == other.no_data || (is_nan(no_data) && is_nan(other.no_data)));
  }
};

}  // namespace stipple
