#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace stipple::strong {

/// The samples before the one being coded, the nearest first.
inline constexpr std::array<std::array<int, 2>, 28> kAround{
    {{-1, 0},  {0, -1}, {-1, -1}, {1, -1},  {-2, 0},  {0, -2}, {-2, -1}, {2, -1}, {-1, -2}, {1, -2},
     {-2, -2}, {2, -2}, {-3, 0},  {0, -3},  {-3, -1}, {3, -1}, {-1, -3}, {1, -3}, {-3, -2}, {3, -2},
     {-2, -3}, {2, -3}, {-4, 0},  {-4, -1}, {-3, -3}, {3, -3}, {-4, -2}, {-4, -3}}};
enum Neighbour { kWest, kNorth, kNorthWest, kNorthEast, kWestWest, kNorthNorth };

/// They are read at once, as a block of eight columns of four rows. This is one's place there.
[[nodiscard]] constexpr int place_of(int neighbour) {
  return 4 * (kAround[neighbour][0] + 4) + kAround[neighbour][1] + 3;
}

/// A bit for the place of each of the first neighbours.
template <int kCount>
inline constexpr std::uint32_t kNearest = kNearest<kCount - 1> | 1U << place_of(kCount - 1);
template <>
inline constexpr std::uint32_t kNearest<0> = 0;

/// In the frame before: the same four nearest, their opposites, and the sample itself.
inline constexpr std::array<std::array<int, 2>, 9> kAroundBefore{
    {{-1, 0}, {0, -1}, {-1, -1}, {1, -1}, {1, 0}, {0, 1}, {1, 1}, {-1, 1}, {0, 0}}};
inline constexpr int kOwnBefore = 8;

/// The row being coded and some around it. They are stored by columns, so that a neighbour's
/// distance is a constant.
template <class T, int kAbove, int kBelow = 0>
class Window {
 public:
  Window(int width, T outside)
      : outside_(outside), cells_(std::size_t{kRows} * (width + 2 * kMargin), outside) {}

  [[nodiscard]] T& at(int x, std::array<int, 2> to = {}) {
    return cells_[(std::size_t{kMargin} + x) * kRows + kAbove + (to[0] * kRows + to[1])];
  }

  /// Each row becomes the one above. The lowest is then to be written.
  void move_down() {
    std::copy(cells_.begin() + 1, cells_.end(), cells_.begin());
    at(-1, {0, kBelow}) = outside_;
  }

 private:
  static constexpr int kRows = kAbove + 1 + kBelow;
  static constexpr int kMargin = 4;

  T outside_;
  std::vector<T> cells_;
};

/// Twice a code, plus 1 for a hole. A hole's code is a stand-in.
using Cell = std::int32_t;
inline constexpr Cell kOutside = 1;

[[nodiscard]] constexpr bool is_hole(Cell cell) { return (cell & 1) != 0; }
[[nodiscard]] constexpr int code_in(Cell cell) { return cell >> 1; }

/// What later samples learn from those of one channel.
struct ChannelWindows {
  explicit ChannelWindows(int width)
      : cells(width, kOutside), errors(width, {}), before(width, kOutside) {}

  /// Of a prediction, in sixteenths. Both are limited, so that an outlier upsets nothing.
  struct Error {
    int signed_error = 0;
    int miss = 0;
  };

  Window<Cell, 3> cells;
  Window<Error, 2> errors;
  /// The frame before.
  Window<Cell, 1, 1> before;
};

}  // namespace stipple::strong
