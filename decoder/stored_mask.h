#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "format/code.h"

namespace stipple {

/// The picture of where a file stores something.
struct StoredMask {
  static constexpr std::uint8_t kEdgeShade = 192;

  Size size;
  std::span<std::uint8_t> shades;

  /// A place beyond the image marks its border.
  void mark(Role role, int x, int y) const {
    std::uint8_t& shade =
        shades[Size{size.width, std::min(y, size.height - 1)}.area() + std::min(x, size.width - 1)];
    shade = std::max<std::uint8_t>(shade, role == Role::luma ? 255 : 128);
  }
};

}  // namespace stipple
