#pragma once

#include <algorithm>
#include <cstdint>

#include "codec/base/pixel_view.h"

namespace stipple {

/// The codes that a part gives by itself. The encoder's are read, and the decoder's written.
struct CodeGrid {
  /// Of uint8, uint16 or uint32, with the frames one below the other.
  Raster& codes;
  int frames = 1;
  /// Codes below this are ordered like numbers. Those from here up to `count` are holes.
  int levels = 1;
  int count = 1;
  /// Null, or the frame before the first, in the same codes.
  const Raster* before = nullptr;

  [[nodiscard]] int channels() const { return codes.layout.channels; }
  [[nodiscard]] Size frame_size() const {
    return {codes.layout.width, codes.layout.height / frames};
  }

  [[nodiscard]] std::uint8_t* row(int frame, int y) const {
    return &codes.bytes[(static_cast<std::size_t>(frame) * frame_size().height + y) *
                        codes.layout.stride];
  }

  /// The same row of the frame before, or null.
  [[nodiscard]] const std::uint8_t* row_before(int frame, int y) const {
    if (frame > 0) return row(frame - 1, y);
    return before != nullptr ? &before->bytes[y * codes.layout.stride] : nullptr;
  }

  /// Calls visit(Code()) with the type of a code.
  template <class Visit>
  void visit_type(const Visit& visit) const {
    if (codes.layout.type == SampleType::uint8) return visit(std::uint8_t());
    if (codes.layout.type == SampleType::uint16) return visit(std::uint16_t());
    visit(std::uint32_t());
  }
};

/// Zero codes of the narrowest type that holds `count` different ones.
[[nodiscard]] inline Raster blank_codes(const PixelLayout& layout, std::uint32_t count) {
  const SampleType narrow = count <= UINT8_MAX + 1 ? SampleType::uint8 : SampleType::uint16;
  return make_raster({layout.width, layout.height, layout.channels,
                      count <= UINT16_MAX + 1 ? narrow : SampleType::uint32});
}

/// Rows of each frame that are coded apart from the others, so that threads can share them.
struct RowRange {
  int top = 0;
  int bottom = 0;
};

/// So many equal ranges. There are no more than rows.
[[nodiscard]] inline RowRange row_range(int height, int index, int count) {
  return {static_cast<int>(std::int64_t{height} * index / count),
          static_cast<int>(std::int64_t{height} * (index + 1) / count)};
}

/// How many ranges a frame is cut into.
[[nodiscard]] inline int row_range_count(Size size) {
  constexpr std::uint64_t kPixels = 1 << 21;
  constexpr int kLeastRows = 64;
  if (size.area() <= kPixels / 2) return 1;
  // An even number keeps two threads busy to the end.
  return std::clamp(size.height / kLeastRows, 1, 2 * static_cast<int>(1 + size.area() / kPixels));
}

}  // namespace stipple
