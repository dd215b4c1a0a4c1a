#pragma once

#include <cstdint>
#include <vector>

#include "decoder/realtime/plane_coder.h"

namespace stipple::realtime {

/// Sixteen rows are coded side by side, each two columns behind the one above, so that all the
/// neighbours of a step's samples are known.
inline constexpr int kLanes = 16;
inline constexpr int kLag = 2;

/// A number for each sample of a band and of the two rows above it. Those of a step are adjacent.
class SkewedBand {
 public:
  static constexpr int kStride = kLanes + 2;

  SkewedBand(int width, int outside)
      : width_(width),
        cells_(static_cast<std::size_t>(width + kMoreSteps) * kStride,
               static_cast<std::int16_t>(outside)) {}

  [[nodiscard]] static constexpr std::ptrdiff_t distance(Offset to) {
    return (to.x + kLag * to.y) * kStride + to.y;
  }

  /// The sample in column x of the band's row y lies distance({x, y}) from here.
  [[nodiscard]] std::int16_t* origin() { return &cells_[kStepsBefore * kStride + 2]; }

  /// The last two rows become those above.
  void move_down();

  /// Copies the band from row `top` of a plane's codes or guide, and back into its codes.
  void take(const CodePlane& plane, const std::uint8_t* codes, int top);
  void give(const CodePlane& plane, int top);

 private:
  static constexpr int kStepsBefore = 2 * kLag;
  static constexpr int kMoreSteps = kStepsBefore + kLag * kLanes;

  int width_;
  std::vector<std::int16_t> cells_;
};

}  // namespace stipple::realtime
