#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "stipple/image.h"
#include "stipple/mode.h"
#include "stipple/runtime.h"

namespace stipple {

/// 0 (a tiny preview) to 100.
struct Quality {
  double value = 50;
};
/// A bound on the whole file.
struct Bytes {
  std::uint64_t value = 0;
};
/// A bound on the whole file.
struct BitsPerPixel {
  double value = 0;
};
/// A floor, in decibels over all samples of the decoded image.
struct Psnr {
  double value = 0;
};
using Target = std::variant<Quality, Bytes, BitsPerPixel, Psnr>;

inline constexpr int kMinEffort = 1;
inline constexpr int kMaxEffort = 9;

struct EncodeOptions {
  Target target = Quality{};
  /// Counts work, never seconds: the same image and options give the same file everywhere.
  int effort = 5;
  /// Empty lets the encoder choose.
  std::optional<Mode> mode = std::nullopt;
  std::uint64_t seed = 0;
};

struct Encoded {
  std::vector<std::uint8_t> file;
  /// Measured by decoding `file`. Infinite when the image came back exactly.
  double psnr = 0;
};

/// Compresses an image. Throws Error.
[[nodiscard]] Encoded encode(const Image& image, const EncodeOptions& options = {},
                             const Runtime& runtime = {});

}  // namespace stipple
