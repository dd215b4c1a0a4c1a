#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "tools/io/frames.h"
#include "tools/io/npy_file.h"

namespace stipple::io {

/// Enough for the header of either version, without extensions.
inline constexpr std::size_t kNiftiStartBytes = 540;
/// The most that may precede the samples: the header with its extensions.
inline constexpr std::size_t kMaxNiftiHeaderBytes = 1 << 24;

[[nodiscard]] bool starts_like_nifti(ByteSpan start);

/// Where each version has a field. nifti_header.cc lists them.
struct NiftiField;

/// The header of a NIfTI-1 or NIfTI-2 file. It stays in the file's own bytes, so that all that
/// nothing here understands comes back. Each function throws Error.
class NiftiHeader {
 public:
  /// From the start of a file, with or without its extensions.
  explicit NiftiHeader(std::vector<std::uint8_t> bytes);
  /// One that tells no geometry. Its type is still to be set.
  explicit NiftiHeader(const StackShape& shape);

  [[nodiscard]] ByteSpan bytes() const { return bytes_; }
  [[nodiscard]] std::endian byte_order() const { return order_; }
  [[nodiscard]] std::size_t samples_offset() const;
  /// The product of all dimensions but the first two.
  [[nodiscard]] std::uint64_t frames() const;
  /// NumPy would store a frame's samples just so, with this header.
  [[nodiscard]] NpyHeader frame_as_npy() const;

  /// With the dimensions, the type and the scaling, and nothing else.
  [[nodiscard]] NiftiHeader stripped() const;

  /// `kind` is as in NpyHeader.
  void set_type(const std::string& kind, int channels);
  /// Makes the dimensions and the origin those of `shape`, which begins with frame `first`.
  void cut_to(const StackShape& shape, std::uint64_t first, Warnings& warnings);

 private:
  /// Leaves one voxel without a type, in the same version and byte order.
  void clear();

  [[nodiscard]] double get(const NiftiField& field, int index = 0) const;
  void set(const NiftiField& field, int index, double value);
  void add(const NiftiField& field, int index, double step) {
    set(field, index, get(field, index) + step);
  }

  /// Axes count from 1.
  [[nodiscard]] std::uint64_t length(int axis) const;
  void set_length(int axis, std::uint64_t length);
  [[nodiscard]] std::vector<std::uint64_t> frame_axes() const;
  void move_origin(double slices);

  std::vector<std::uint8_t> bytes_;
  bool is_version_2_ = false;
  std::endian order_ = std::endian::little;
};

}  // namespace stipple::io
