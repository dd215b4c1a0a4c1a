#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "stipple/pixels.h"
#include "stipple/runtime.h"
#include "tools/io/tiff_handle.h"

namespace stipple::io {

/// How a TIFF page holds its samples. A block is a strip or a tile.
struct TiffLayout {
  enum class Colours { direct, inverted, palette };

  std::uint32_t width = 0;
  std::uint32_t height = 0;
  int channels = 0;
  int bits = 0;
  SampleType type = SampleType::uint8;
  Colours colours = Colours::direct;
  /// What each channel after the colours is: EXTRASAMPLE_UNSPECIFIED, or a kind of alpha.
  std::vector<std::uint8_t> extra_samples = {};

  bool is_tiled = false;
  std::uint32_t block_width = 0;
  std::uint32_t block_height = 0;
  /// 1 if each channel has blocks of its own, else `channels`.
  int block_channels = 0;

  [[nodiscard]] std::uint64_t samples() const { return std::uint64_t{width} * height * channels; }
  [[nodiscard]] std::uint64_t block_row_bytes() const {
    return (std::uint64_t{block_width} * block_channels * bits + 7) / 8;
  }
};

/// Where a page's directories are, by their offsets.
struct TiffPage {
  std::uint64_t offset = 0;
  /// At its full size.
  std::optional<std::uint64_t> mask;
};

struct TiffContents {
  std::vector<TiffPage> pages;
  bool has_previews = false;
};

/// Throws Error for a file without a page, or with more than `most_pages`.
[[nodiscard]] TiffContents list_tiff_contents(TiffHandle& tiff, std::size_t most_pages);

/// Goes to a directory, and describes it. Throws Error for samples of a kind that a Raster cannot
/// hold, and for sizes above the limits.
[[nodiscard]] TiffLayout open_tiff_page(TiffHandle& tiff, std::uint64_t offset,
                                        const Runtime& runtime);

}  // namespace stipple::io
