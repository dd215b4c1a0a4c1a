#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/io/file.h"
#include "tools/io/stored_image.h"

// NumPy's .npy files, of numbers only: nothing is ever unpickled.

namespace stipple::io {

struct NpyHeader {
  /// The file's bytes before its samples.
  std::size_t bytes = 0;
  std::vector<std::uint64_t> shape;
  bool is_fortran_order = false;
  bool is_big_endian = false;
  /// NumPy's letter and size, such as "u2".
  std::string kind;
  int item_bytes = 0;
  /// What holds them. Booleans become uint8, and 64-bit integers 32-bit ones.
  SampleType type = SampleType::uint8;

  /// Three axes are an image only if the last could be its channels.
  [[nodiscard]] bool is_stack() const {
    return shape.size() == 4 || (shape.size() == 3 && shape[2] > 4);
  }

  /// Of an image whose size has been checked.
  [[nodiscard]] int channels() const { return shape.size() == 3 ? static_cast<int>(shape[2]) : 1; }
  [[nodiscard]] std::uint64_t image_bytes() const {
    return shape[0] * shape[1] * channels() * item_bytes;
  }
};

/// No header is longer.
inline constexpr std::size_t kMaxNpyHeaderBytes = 1 << 16;

[[nodiscard]] bool is_npy(ByteSpan file);

/// From the start of a file. Throws Error, also for what is neither an image nor a stack.
[[nodiscard]] NpyHeader parse_npy_header(ByteSpan start);

/// Turns items as a file with this header stores them into an image's samples, in place. Throws
/// Error for a 64-bit integer that needs more than 32 bits.
void unpack_npy_items(const NpyHeader& header, std::vector<std::uint8_t>& items);

/// What the header says besides the layout.
[[nodiscard]] Metadata npy_metadata(const NpyHeader& header, int channels, bool has_channel_axis);

/// From all the items of an image with this header. Throws Error.
[[nodiscard]] Raster npy_image(const NpyHeader& header, std::vector<std::uint8_t> items);

/// Judges the first bytes that follow an array. Throws Error.
void check_npy_rest(ByteSpan rest, Warnings& warnings);

/// Throws Error.
[[nodiscard]] StoredImage parse_npy(std::vector<std::uint8_t> file, const Runtime& runtime);

/// The type to write, which is the one that was read if the samples still suit that.
[[nodiscard]] std::string npy_kind(const PixelLayout& layout, const Metadata& metadata);

/// For an image, or with `frames` above 0 for a stack of such images.
[[nodiscard]] std::string npy_header(const PixelLayout& layout, const Metadata& metadata,
                                     std::uint64_t frames = 0);

/// What follows that header: the image's own memory where it has the right layout, or `scratch`.
[[nodiscard]] ByteSpan npy_items(const Raster& image, const Metadata& metadata,
                                 std::vector<std::uint8_t>& scratch);

}  // namespace stipple::io
