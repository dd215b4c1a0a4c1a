#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What a benchmark has measured.

namespace stipple::report {

/// One file, made and decoded by one codec.
struct Point {
  /// The encoder's options.
  std::string setting = {};
  std::uint64_t bytes = 0;
  /// Infinite for a lossless file.
  double psnr = 0;
  double ssim = 0;
  double ms_ssim = 0;
  /// CPU time of the whole program.
  double encode_seconds = 0;
  double decode_seconds = 0;
  /// Of `bytes`, those before the coded picture. Known only for AVIF.
  std::uint64_t container_bytes = 0;
};

struct Metric {
  /// In CSV and JSON.
  std::string_view key;
  std::string_view title;
  double Point::*value;
};

inline constexpr Metric kPsnr{"psnr", "PSNR", &Point::psnr};
inline constexpr std::array kMetrics{kPsnr, Metric{"ssim", "SSIM", &Point::ssim},
                                     Metric{"ms_ssim", "MS-SSIM", &Point::ms_ssim}};

struct Crop {
  Point point;
  std::vector<std::uint8_t> png;
};

/// One codec's files of one image.
struct Series {
  std::vector<Point> points = {};
  /// From its best file within the image's `crop_bytes`, or else from its smallest.
  std::optional<Crop> crop = std::nullopt;
};

enum class Role {
  own,      ///< stipple in one mode
  peer,     ///< Another codec
  payload,  ///< The files of the peer before it, without their container
};

struct Entrant {
  /// In CSV and JSON.
  std::string name;
  std::string title;
  Role role = Role::peer;
  std::string version = {};
};

struct ImageResults {
  /// Its path inside the folder.
  std::string name;
  int width = 0;
  int height = 0;
  /// The sizes asked of stipple, rising.
  std::vector<std::uint64_t> targets = {};
  /// The crop of the original, as PNG.
  std::vector<std::uint8_t> crop = {};
  /// One for each entrant.
  std::vector<Series> series = {};

  [[nodiscard]] double pixels() const { return static_cast<double>(width) * height; }
  [[nodiscard]] double bpp(std::uint64_t bytes) const {
    return 8 * static_cast<double>(bytes) / pixels();
  }
  [[nodiscard]] std::uint64_t crop_bytes() const { return targets[targets.size() / 2]; }
};

/// Something that was left out, and why.
struct Omission {
  std::string subject;
  std::string reason;
};

struct Results {
  std::string folder = {};
  std::vector<Entrant> entrants = {};
  std::vector<ImageResults> images = {};
  /// Peers that are not installed.
  std::vector<Omission> missing = {};
  /// Files that are no usable images.
  std::vector<Omission> skipped = {};
  /// Images on which a codec failed, or which it cannot hold.
  std::vector<Omission> gaps = {};
  /// Files made in this run, and those known from earlier ones.
  int measured = 0;
  int reused = 0;
};

}  // namespace stipple::report
