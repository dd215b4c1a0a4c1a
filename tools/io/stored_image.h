#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "stipple/image.h"
#include "stipple/pixels.h"
#include "tools/io/file.h"
#include "tools/io/orientation.h"
#include "tools/io/warnings.h"

// What the readers of all image formats share.

namespace stipple::io {

/// An image as its file holds it: not yet turned upright, and its profile not yet checked.
struct StoredImage {
  Raster image;
  Orientation orientation = Orientation::upright;
  Warnings warnings = {};

  /// Adds a warning, unless it is there already.
  void warn(const Warning& warning);

  /// Takes the orientation from an Exif block, which begins with its TIFF header.
  void take_exif(ByteSpan exif);
  /// Gives the image zero samples, and keeps its metadata. Throws Error for a size above the
  /// limits.
  void allocate(std::uint64_t width, std::uint64_t height, int channels, SampleType type,
                const Runtime& runtime, int max_value = 0);

  /// Warns of any index beyond the palette.
  void check_indices();

  /// Checks the profile, turns the image upright, and gives it away. Adds to the warnings that are
  /// `wanted`.
  [[nodiscard]] Raster finish(Warnings* wanted);

  void add_tag(std::string_view name, ByteSpan value = {}) {
    image.metadata.tags.push_back({std::string(name), {value.begin(), value.end()}});
  }

  void drop_comments() { warn({"its comments are not kept"}); }
  void drop_iptc() { warn({"its IPTC data is not kept"}); }
  void drop_exif() { warn({"its Exif data is not kept"}); }
  void drop_xmp() { warn({"its XMP data is not kept"}); }
};

/// No byte of a zlib stream stands for more bytes than this.
inline constexpr std::uint64_t kBestDeflateRatio = 1032;

/// A palette's entry from 8-bit samples.
[[nodiscard]] constexpr PaletteColour palette_colour(int red, int green, int blue,
                                                     int alpha = UINT8_MAX) {
  const auto wide = [](int sample) { return static_cast<std::uint16_t>(257 * sample); };
  return {wide(red), wide(green), wide(blue), wide(alpha)};
}

inline constexpr std::string_view kTruncated = "the file is truncated";

/// Each of these throws an Error.
[[noreturn]] void refuse_damaged(std::string_view format, std::string_view cause);
[[noreturn]] void refuse_cmyk(std::string_view format);
/// `kind` is like "an animated PNG", and `part` like "frame".
[[noreturn]] void refuse_several(std::string_view kind, std::string_view part);
/// For a file that open_stack() would take. `kind` is like "a NIfTI file".
[[noreturn]] void refuse_stack(std::string_view kind);
[[noreturn]] void refuse_huge_profile();
/// For a format whose library this build lacks.
[[noreturn]] void refuse_unbuilt(std::string_view format);

/// Throws std::bad_alloc if a C library's message tells of a lack of memory.
void throw_if_out_of_memory(std::string_view message);

}  // namespace stipple::io
