#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "codec/base/plane.h"

namespace stipple {

/// One channel of a strip in integers, in a margin that spares contexts their tests for borders.
template <class T>
class Sheet {
 public:
  /// As far as any context reaches.
  static constexpr int kSideMargin = 12;
  static constexpr int kTopMargin = 5;

  Sheet() = default;
  explicit Sheet(Size size)
      : size_(size),
        stride_(size.width + 2 * kSideMargin),
        cells_(stride_ * (kTopMargin + size.height + 1)) {}

  [[nodiscard]] bool empty() const { return cells_.empty(); }
  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] std::ptrdiff_t stride() const { return stride_; }
  [[nodiscard]] T* row(int y) { return cells_.data() + (y + kTopMargin) * stride_ + kSideMargin; }
  [[nodiscard]] const T* row(int y) const {
    return cells_.data() + (y + kTopMargin) * stride_ + kSideMargin;
  }

  /// Extends a finished row sideways, and its start to the left of the next row. The first row
  /// also extends upwards.
  void finish_row(int y) {
    extend_sideways(y);
    std::fill_n(row(y + 1) - kSideMargin, kSideMargin, row(y)[0]);
    if (y > 0) return;
    for (int above = -kTopMargin; above < 0; ++above) copy_row(0, above);
  }

  /// Extends a finished sheet by one row downwards, and to the other sides as finish_row() does.
  void finish() {
    for (int y = 0; y < size_.height; ++y) finish_row(y);
    copy_row(size_.height - 1, size_.height);
  }

 private:
  void extend_sideways(int y) {
    std::fill_n(row(y) - kSideMargin, kSideMargin, row(y)[0]);
    std::fill_n(row(y) + size_.width, kSideMargin, row(y)[size_.width - 1]);
  }
  void copy_row(int from, int to) {
    std::copy_n(row(from) - kSideMargin, stride_, row(to) - kSideMargin);
  }

  Size size_;
  std::ptrdiff_t stride_ = 0;
  std::vector<T> cells_;
};

using SampleSheet = Sheet<std::uint16_t>;
/// Non-zero where a sample is not coded: the kind of a hole, or 1 for a pixel of another strip.
using SkipSheet = Sheet<std::uint8_t>;

inline constexpr std::size_t kNearestBefore = 12;
using NearestBefore = std::array<std::ptrdiff_t, kNearestBefore>;

/// The ways from a sample to those before it, the nearest first. `up` leads to the one above.
[[nodiscard]] inline NearestBefore nearest_before(std::ptrdiff_t up) {
  return {-1,     up,     up - 1,     up + 1,     -2,         2 * up,
          up - 2, up + 2, 2 * up - 1, 2 * up + 1, 2 * up - 2, 2 * up + 2};
}

/// What stands in for a skipped sample among its neighbours' contexts.
[[nodiscard]] inline std::uint16_t stand_in(const std::uint16_t* sample, const std::uint8_t* skip,
                                            std::ptrdiff_t stride) {
  return skip[-1] != 0 && skip[-stride] == 0 ? sample[-stride] : sample[-1];
}

}  // namespace stipple
