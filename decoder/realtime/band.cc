#include "decoder/realtime/band.h"

#include <algorithm>

#include "codec/base/unroll.h"

namespace stipple::realtime {
namespace {

// Calls copy(cell, code) for each sample of a band.
template <class Code, class Copy>
void pair_cells(std::int16_t* origin, const CodePlane& plane, Code* codes, int top,
                const Copy& copy) {
  constexpr int kColumns = 128;  // These stay in the cache while all rows pass.
  const auto [width, height] = plane.size;
  const std::ptrdiff_t channels = plane.channels;
  for (int left = 0; left < width; left += kColumns) {
    const int count = std::min(kColumns, width - left);
    for (int y = 0; y < std::min(kLanes, height - top); ++y) {
      std::int16_t* cell = origin + SkewedBand::distance({left, y});
      Code* code = codes + (Size{width, top + y}.area() + left) * channels;
      STIPPLE_UNROLL(8)
      for (int x = 0; x < count; ++x, cell += SkewedBand::kStride, code += channels)
        copy(*cell, *code);
    }
  }
}

}  // namespace

void SkewedBand::move_down() {
  for (int y = -2; y < 0; ++y) {
    std::int16_t* cell = origin() + distance({0, y});
    STIPPLE_UNROLL(4)
    for (int x = 0; x < width_; ++x, cell += kStride) *cell = cell[distance({0, kLanes})];
  }
}

void SkewedBand::take(const CodePlane& plane, const std::uint8_t* codes, int top) {
  const auto copy = [](std::int16_t& cell, int code) { cell = static_cast<std::int16_t>(code); };
  if (!plane.is_wide) return pair_cells(origin(), plane, codes, top, copy);
  pair_cells(origin(), plane, reinterpret_cast<const std::uint16_t*>(codes), top, copy);
}

void SkewedBand::give(const CodePlane& plane, int top) {
  const auto copy = []<class Code>(std::int16_t cell, Code& code) {
    code = static_cast<Code>(cell);
  };
  if (!plane.is_wide) return pair_cells(origin(), plane, plane.codes, top, copy);
  pair_cells(origin(), plane, reinterpret_cast<std::uint16_t*>(plane.codes), top, copy);
}

}  // namespace stipple::realtime
