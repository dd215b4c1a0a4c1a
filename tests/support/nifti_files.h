#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

// NIfTI files as other programs write them, held in strings.

namespace stipple::testing {

struct NiftiDrawing {
  std::vector<std::int64_t> dimensions;
  /// By default uint8.
  int datatype = 2;
  int bits = 8;
  int version = 1;
  std::endian order = std::endian::little;
  /// The content of one extension: a multiple of 16 bytes, less 8.
  std::string extension = {};
  /// In both the qform and the sform. From one slice to the next, y grows by 3.
  double origin_y = 20;
  /// From one volume to the next, time grows by 2.
  double start_time = 0;
};

/// All that precedes the samples. Its scl_slope is 2.
[[nodiscard]] std::string nifti_header_of(const NiftiDrawing& drawing);

[[nodiscard]] std::string gzipped(const std::string& bytes);

}  // namespace stipple::testing
