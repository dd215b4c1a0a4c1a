#pragma once

#include <cstddef>
#include <vector>

#include "codec/base/plane.h"
#include "format/entropy/range_coder.h"
#include "format/entropy/stream.h"

namespace stipple {

/// Consecutive pixels in raster order.
struct PixelRange {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] int top(int width) const { return static_cast<int>(begin / width); }
  /// The size of the rows that it touches.
  [[nodiscard]] Size rows(int width) const {
    return {width, static_cast<int>((end + width - 1) / width) - top(width)};
  }
};

/// Cuts an image into equal bands of whole rows, each of about `pixels` pixels or fewer.
[[nodiscard]] std::vector<PixelRange> cut_strips(Size size, std::size_t pixels);

[[nodiscard]] Streams finish_streams(std::vector<RangeEncoder> coders);

/// A decoder for each stream. Throws Error if there is none.
[[nodiscard]] std::vector<RangeDecoder> open_streams(const Streams& streams);

/// Throws Error unless there is one stream for each strip.
void check_stream_count(std::size_t streams, std::size_t strips);

}  // namespace stipple
