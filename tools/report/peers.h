#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "stipple/image.h"

// The peers of every benchmark, and how their programs are called. Arguments are set apart by
// spaces, and every file has a fixed name, so nothing of the user's reaches a program.

namespace stipple::report {

/// A family of settings that differ in one number.
struct Ladder {
  /// The encoder's options, with {} for the number.
  std::string pattern;
  /// The numbers to try, from small files to large ones.
  std::vector<double> rungs;
  bool takes_fractions = false;

  [[nodiscard]] std::string setting(double number) const;
};

struct Recipe {
  std::vector<Ladder> ladders;
  /// The names of the three files. The extensions say which formats they have.
  std::string input;
  std::string coded;
  std::string decoded;
  /// The encoder's arguments after its setting, and all of the decoder's.
  std::string encode;
  std::string decode;
  /// The decoder's if it may leave out converting the colours; else empty.
  std::string decode_bare = {};
};

/// How hard and on how many threads a codec works.
struct Pace {
  /// In its own terms.
  int effort = 0;
  int threads = 1;
};

/// `options` are those of `stipple encode`, without a target.
[[nodiscard]] Recipe stipple_recipe(const Image& image, const std::string& options,
                                    std::span<const std::uint64_t> targets, int threads = 1);

// Each throws Error if the codec cannot hold the image.
[[nodiscard]] Recipe jpeg_recipe(const Image& image, Pace pace);
[[nodiscard]] Recipe jpeg_2000_recipe(const Image& image, Pace pace);
[[nodiscard]] Recipe webp_recipe(const Image& image, Pace pace);
[[nodiscard]] Recipe jpeg_xl_recipe(const Image& image, Pace pace);
[[nodiscard]] Recipe avif_recipe(const Image& image, Pace pace);

struct Peer {
  std::string_view name;
  std::string_view title;
  std::string_view encoder;
  std::string_view decoder;
  std::string_view debian_package;
  /// Makes the encoder print its version.
  std::string_view version_option;
  Recipe (*recipe)(const Image&, Pace);
  /// From the quickest to the most thorough that is still of use, and the one to compare sizes at.
  int quickest;
  int slowest;
  int effort;
  /// Set if its files are scored again without their container.
  std::string_view payload_name = {};
  std::string_view payload_title = {};
};

inline constexpr auto kPeers = std::to_array<Peer>({
    {"jpeg", "JPEG", "cjpeg", "djpeg", "libjpeg-turbo-progs", "-version", jpeg_recipe, 0, 0, 0},
    {"jp2", "JPEG 2000", "opj_compress", "opj_decompress", "libopenjp2-tools", "-h",
     jpeg_2000_recipe, 0, 0, 0},
    {"webp", "WebP", "cwebp", "dwebp", "webp", "-version", webp_recipe, 0, 6, 6},
    {"jxl", "JPEG XL", "cjxl", "djxl", "libjxl-tools", "--version", jpeg_xl_recipe, 3, 8, 7},
    {"avif", "AVIF", "avifenc", "avifdec", "libavif-bin", "--version", avif_recipe, 10, 2, 4, "av1",
     "AVIF without container"},
});

/// The bytes of an AVIF file before its coded picture, and 0 for any other file.
[[nodiscard]] std::uint64_t container_bytes(std::string_view file);

}  // namespace stipple::report
