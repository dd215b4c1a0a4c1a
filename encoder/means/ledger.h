#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "decoder/means/grid.h"

namespace stipple {

/// Every coefficient of a file of region means, by its place.
class Ledger {
 public:
  struct Entry {
    std::int32_t coefficient : 24 = 0;
    /// How often a change has been tried.
    std::uint32_t trials : 8 = 0;
  };
  using Cell = std::array<Entry, kDetails>;

  Ledger(Size image, int planes) : sizes_(pyramid_sizes(image)) {
    for (std::size_t depth = 1; depth < sizes_.size(); ++depth) {
      starts_.push_back(cells_per_plane_);
      cells_per_plane_ += sizes_[depth].area();
    }
    cells_.resize(cells_per_plane_ * planes);
  }

  /// The cells that the stage of this depth details.
  [[nodiscard]] std::span<Cell> row(int plane, int depth, int y) {
    const int width = sizes_[depth + 1].width;
    return std::span(cells_).subspan(
        plane * cells_per_plane_ + starts_[depth] + Size{width, y}.area(), width);
  }

 private:
  std::vector<Size> sizes_;
  std::vector<std::size_t> starts_;
  std::size_t cells_per_plane_ = 0;
  std::vector<Cell> cells_;
};

}  // namespace stipple
