#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "stipple/image.h"
#include "stipple/mode.h"
#include "stipple/pixels.h"
#include "stipple/runtime.h"

namespace stipple {

/// 0 (a tiny preview) to 100 (visually lossless).
struct Quality {
  double value = 50;
  /// Set in the default target: unless `value` has been changed, only pictures get it, and
  /// measurements and labels are kept exactly.
  bool is_default = false;
};
/// A bound on the whole file.
struct Bytes {
  std::uint64_t value = 0;
};
/// A bound on the whole file.
struct BitsPerPixel {
  double value = 0;
};
/// A floor, in decibels over all samples of the decoded image. The peak is white, or for a type
/// without one the range of the valid samples.
struct Psnr {
  double value = 0;
};
/// A bound on the error of every sample, in the image's units. 0 is lossless.
struct MaxError {
  double value = 0;
  /// `value` is in percent of each sample's own magnitude, and below 100.
  bool is_percent = false;
};
using Target = std::variant<Quality, Bytes, BitsPerPixel, Psnr, MaxError>;

inline constexpr int kMinEffort = 1;
inline constexpr int kMaxEffort = 9;

/// An empty optional lets the encoder choose.
struct EncodeOptions {
  Target target = Quality{.is_default = true};
  /// Counts work, never seconds: the same image and options give the same file everywhere.
  int effort = 5;
  std::optional<Mode> mode = std::nullopt;
  std::uint64_t seed = 0;
  std::optional<Samples> samples = std::nullopt;
  /// Whether to store edges that block diffusion. A chosen mode or kind of samples then adds to
  /// what they give; without this, it turns them off.
  std::optional<bool> edges = std::nullopt;
  /// Sample values that mean "unknown". They come back exactly, no other sample takes one of them,
  /// and they have no effect on the samples around them. Without any, see `find_no_data`.
  std::vector<double> no_data = {};
  /// A picture of the image's size. An error counts 16 times as much where it is white as where it
  /// is black.
  std::optional<Image> importance = std::nullopt;
  /// If `no_data` is empty: takes it from the metadata, or else from what the samples show.
  bool find_no_data = true;
  /// Keeps the colour of fully transparent pixels, which a lossy file otherwise drops.
  bool keep_hidden = false;
};

/// What the encoder takes an image for.
enum class Content { picture = 0, measurement = 1, labels = 2 };
inline constexpr std::array<std::string_view, 3> kContentNames{"picture", "measurement", "labels"};

enum class NoDataSource { none = 0, options = 1, metadata = 2, samples = 3 };

struct Encoded {
  std::vector<std::uint8_t> file;
  /// Of what `file` decodes to, like the next two. Infinite when the image comes back exactly.
  double psnr = 0;
  /// Over the valid samples, in the image's units.
  double rms_error = 0;
  double largest_error = 0;
  Content content = Content::picture;
  /// The default target kept it exactly, as it is no picture.
  bool is_exact_by_default = false;
  /// The values that were taken to mean "unknown", and how many samples have them.
  std::vector<double> no_data = {};
  NoDataSource no_data_source = NoDataSource::none;
  std::uint64_t unknown_samples = 0;
  /// One line for each thing that the caller may not have meant.
  std::vector<std::string> warnings = {};
};

/// Compresses an image. Throws Error.
[[nodiscard]] Encoded encode(const Image& image, const EncodeOptions& options = {},
                             const Runtime& runtime = {});

/// The same for any sample type, from the caller's memory or a Raster's.
[[nodiscard]] Encoded encode_pixels(std::span<const std::byte> memory, const PixelLayout& layout,
                                    const Metadata& metadata = {},
                                    const EncodeOptions& options = {}, const Runtime& runtime = {});

/// The values that seem to mark holes, if the image looks like a depth map that has some.
[[nodiscard]] std::vector<double> suggest_no_data(const Image& image);

}  // namespace stipple
