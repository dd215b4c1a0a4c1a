#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "decoder/code_grid.h"
#include "format/pyramid/pyramid_syntax.h"

namespace stipple::pyramid {

/// What is known of a sample. For a level: its value in sixteenths, and in the low byte 128 plus
/// the steps that corrected it. For a hole that byte is 0, and the rest is 1 plus its kind.
using Cell = std::uint32_t;
inline constexpr Cell kOutside = 0;

[[nodiscard]] constexpr Cell level_cell(int sixteenths, int steps) {
  return static_cast<Cell>(sixteenths) << 8U |
         static_cast<Cell>(128 + std::clamp(steps, -127, 127));
}
[[nodiscard]] constexpr Cell hole_cell(int kind) { return static_cast<Cell>(1 + kind) << 8U; }

/// A range of rows of every frame, which is coded apart from the others.
class Box {
 public:
  Box(const CodeGrid& grid, RowRange rows, int tolerance)
      : grid_(grid),
        rows_(rows),
        extent_{grid.codes.layout.width, rows.bottom - rows.top, grid.frames},
        step_(16 * (2 * tolerance + 1)),
        cells_(Size{extent_[0], extent_[1]}.area() * extent_[2]) {}

  [[nodiscard]] Triple extent() const { return extent_; }
  [[nodiscard]] int levels() const { return grid_.levels; }
  [[nodiscard]] int kinds() const { return grid_.count - grid_.levels; }
  /// In sixteenths of a code, like the next.
  [[nodiscard]] int step() const { return step_; }
  [[nodiscard]] int highest() const { return 16 * (grid_.levels - 1); }

  [[nodiscard]] std::ptrdiff_t index_of(Triple at) const {
    return (static_cast<std::ptrdiff_t>(at[2]) * extent_[1] + at[1]) * extent_[0] + at[0];
  }
  [[nodiscard]] Cell* cell(Triple at) { return cells_.data() + index_of(at); }

  /// The code that an encoder was given.
  [[nodiscard]] int wanted(Triple at) const {
    int code = 0;
    const std::uint8_t* const row = grid_.row(at[2], rows_.top + at[1]);
    grid_.visit_type([&]<class Code>(Code) {
      code = static_cast<int>(reinterpret_cast<const Code*>(row)[at[0]]);
    });
    return code;
  }

  /// The steps from a prediction to a value that rounds to within the tolerance of a code.
  [[nodiscard]] int steps_to(int code, int predicted) const {
    const int distance = 16 * code + step_ / 2 - 1 - predicted;
    return (distance < 0 ? distance - step_ + 1 : distance) / step_;
  }

  [[nodiscard]] Cell corrected(int predicted, int steps) const {
    const int value = std::clamp(predicted + steps * step_, 0, highest());
    // Without a tolerance, the code itself is known.
    return level_cell(step_ == 16 ? (value + 8) / 16 * 16 : value, steps);
  }

  /// Writes the codes that the cells round to, into a grid like its own.
  void give_codes(const CodeGrid& grid) {
    grid.visit_type([&]<class Code>(Code) {
      const Cell* next = cells_.data();
      for (int frame = 0; frame < extent_[2]; ++frame) {
        for (int y = rows_.top; y < rows_.bottom; ++y) {
          for (Code& code : std::span(reinterpret_cast<Code*>(grid.row(frame, y)), extent_[0])) {
            const Cell known = *next++;
            code = static_cast<Code>(known % 256 == 0 ? grid.levels + known / 256 - 1
                                                      : (known / 256 + 8) / 16);
          }
        }
      }
    });
  }

 private:
  const CodeGrid& grid_;
  RowRange rows_;
  Triple extent_;
  int step_;
  std::vector<Cell> cells_;
};

}  // namespace stipple::pyramid
