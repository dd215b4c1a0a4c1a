#pragma once

#include <cstdint>

#include "decoder/code_grid.h"
#include "format/entropy/cdf.h"
#include "format/realtime/realtime_syntax.h"

namespace stipple::realtime {

/// One channel of a range of rows.
struct CodePlane {
  Size size;
  /// Of 16 bits, or else of 8. Each pixel has `channels` of them.
  bool is_wide = false;
  int channels = 1;
  std::uint8_t* codes = nullptr;
  /// Null, or the channel before, or for the first channel the frame before.
  const std::uint8_t* guide = nullptr;
  int levels = 1;
  int count = 1;

  [[nodiscard]] int at(const std::uint8_t* plane, int x, int y) const {
    const std::size_t index = (static_cast<std::size_t>(y) * size.width + x) * channels;
    return is_wide ? reinterpret_cast<const std::uint16_t*>(plane)[index] : plane[index];
  }
};

[[nodiscard]] inline CodePlane plane_of(const CodeGrid& grid, RowRange rows, int frame,
                                        int channel) {
  const int bytes = facts_of(grid.codes.layout.type).bytes;
  std::uint8_t* const codes = grid.row(frame, rows.top) + channel * bytes;
  return {{grid.codes.layout.width, rows.bottom - rows.top},
          bytes == 2,
          grid.channels(),
          codes,
          channel > 0 ? codes - bytes : grid.row_before(frame, rows.top),
          grid.levels,
          grid.count};
}

// A sample's context tells the scale of the errors around it, where the prediction lies between two
// codes, and where three neighbours lie. Beside holes, it tells which neighbours those are.
inline constexpr int kBesideHoles = 5 * 4 * 5 * 5 * 3;
inline constexpr int kFlatSteps = kBesideHoles + 16 * 5;
inline constexpr int kEscapeLengths = kFlatSteps + 4;
inline constexpr int kHoleKinds = kEscapeLengths + 7;
inline constexpr int kContexts = kHoleKinds + 16;

/// What one channel of a range of rows has learnt.
struct Model {
  CdfTable table{kContexts};
};

/// Both add to what is there. Taps that have a guide need a plane that has one.
void write_plane(const CodePlane& plane, const Taps& taps, Model& model, RansSymbols& symbols,
                 RawBitWriter& bits);

/// Any bytes give codes, though not always below the plane's count.
void read_plane(const CodePlane& plane, const Taps& taps, Model& model, RansDecoder& symbols,
                RawBitReader& bits);

}  // namespace stipple::realtime
