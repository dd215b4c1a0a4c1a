#include "tools/io/orientation.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "codec/base/pixel_view.h"

namespace stipple::io {
namespace {

// Where the upright picture's pixel (x, y) is stored: at origin + x * right + y * down.
struct PixelWalk {
  std::ptrdiff_t origin = 0;
  std::ptrdiff_t right = 0;
  std::ptrdiff_t down = 0;
};

PixelWalk walk_for(Orientation orientation, std::ptrdiff_t width, std::ptrdiff_t height) {
  const std::ptrdiff_t last_column = width - 1;
  const std::ptrdiff_t last_row = (height - 1) * width;
  switch (orientation) {
    case Orientation::upright:
      break;
    case Orientation::mirror:
      return {last_column, -1, width};
    case Orientation::turn_over:
      return {last_row + last_column, -1, -width};
    case Orientation::flip:
      return {last_row, 1, -width};
    case Orientation::transpose:
      return {0, width, 1};
    case Orientation::turn_clockwise:
      return {last_row, -width, 1};
    case Orientation::transverse:
      return {last_row + last_column, -width, -1};
    case Orientation::turn_anticlockwise:
      return {last_column, width, -1};
  }
  return {0, 1, width};
}

// `shape` is that of the result.
std::vector<std::uint8_t> walked(const std::vector<std::uint8_t>& stored, PixelWalk walk,
                                 const PixelLayout& shape) {
  // A band this wide keeps the stored rows that it crosses in the cache.
  constexpr int kBandColumns = 64;
  const std::size_t pixel = stored.size() / shape.width / shape.height;
  std::vector<std::uint8_t> upright(stored.size());
  for (int left = 0; left < shape.width; left += kBandColumns) {
    const int right = std::min(left + kBandColumns, shape.width);
    for (std::ptrdiff_t y = 0; y < shape.height; ++y) {
      std::uint8_t* to = &upright[(y * shape.width + left) * pixel];
      for (int x = left; x < right; ++x) {
        const std::uint8_t* from = &stored[(walk.origin + x * walk.right + y * walk.down) * pixel];
        for (std::size_t byte = 0; byte < pixel; ++byte) *to++ = from[byte];
      }
    }
  }
  return upright;
}

}  // namespace

Orientation orientation_numbered(unsigned number) {
  const bool is_known =
      number >= 1 && number <= static_cast<unsigned>(Orientation::turn_anticlockwise);
  return is_known ? static_cast<Orientation>(number) : Orientation::upright;
}

void turn_upright(Raster& image, Orientation orientation) {
  if (orientation == Orientation::upright) return;
  PixelLayout& layout = image.layout;
  Metadata& metadata = image.metadata;
  const PixelWalk walk = walk_for(orientation, layout.width, layout.height);
  if (orientation >= Orientation::transpose) {
    std::swap(layout.width, layout.height);
    layout = packed(layout);
    if (metadata.resolution) std::swap(metadata.resolution->x, metadata.resolution->y);
  }
  image.bytes = walked(image.bytes, walk, layout);
  if (!metadata.mask.empty()) metadata.mask = walked(metadata.mask, walk, layout);
}

}  // namespace stipple::io
