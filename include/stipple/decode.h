#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stipple/image.h"
#include "stipple/mode.h"
#include "stipple/pixels.h"
#include "stipple/runtime.h"

namespace stipple {

/// The stored points of one group of planes.
struct LayerInfo {
  /// "grey", "luma", "chroma" or "alpha".
  std::string name;
  std::size_t points = 0;
  /// How many values a point may take in each plane.
  int levels = 0;
};

struct PartInfo {
  /// "holes", "opacity", "edges", "means", "points", "residual", "metadata", "values", "realtime",
  /// "strong" or "pyramid".
  std::string name;
  std::size_t bytes = 0;
};

struct FileInfo {
  int version = 0;
  int width = 0;
  int height = 0;
  int channels = 0;
  int max_value = 0;
  bool is_float = false;
  /// How the samples are filled in, if the file has any.
  Mode mode = Mode::homogeneous;
  std::optional<Samples> samples = std::nullopt;
  std::vector<PartInfo> parts = {};
  std::vector<LayerInfo> layers = {};
  /// Between the stored edges; 0 without those.
  std::size_t segments = 0;
  std::vector<double> no_data = {};
  /// The bound that the file keeps on every sample.
  std::optional<double> max_error = std::nullopt;
  Metadata metadata = {};
  SampleType type = SampleType::uint8;
  /// The bound that it keeps in percent of each sample.
  std::optional<double> max_error_percent = std::nullopt;
};

/// Whether these bytes begin as a .stip file does.
[[nodiscard]] bool has_signature(std::span<const std::uint8_t> file);

/// So many bytes from the start of a file are always enough for probe().
inline constexpr std::size_t kProbeBytes = 4096;

/// The layout of the decoded image, from a file's first bytes. The rest is not checked. Throws
/// Error, also for an image above the limit.
[[nodiscard]] PixelLayout probe(std::span<const std::uint8_t> start, const Runtime& runtime = {});

/// The image, with the size, channels and sample type that it was encoded from. Throws Error,
/// also for a type that an Image cannot hold.
[[nodiscard]] Image decode(std::span<const std::uint8_t> file, const Runtime& runtime = {});

/// decode() for any sample type.
[[nodiscard]] Raster decode_raster(std::span<const std::uint8_t> file, const Runtime& runtime = {});

/// Decodes into the caller's memory, converting as write_raster() does. Throws Error, and then has
/// written nothing.
Metadata decode_into(std::span<const std::uint8_t> file, std::span<std::byte> memory,
                     const PixelLayout& layout, const Runtime& runtime = {});

/// Checks and describes a file without reconstructing it. Throws Error.
[[nodiscard]] FileInfo inspect(std::span<const std::uint8_t> file, const Runtime& runtime = {});

/// An 8-bit grey image: 255 where the first layer stores a pixel or splits a region around it, 128
/// where only another layer does, 192 along stored edges, and 0 elsewhere. Throws Error.
[[nodiscard]] Image stored_mask(std::span<const std::uint8_t> file, const Runtime& runtime = {});

}  // namespace stipple
