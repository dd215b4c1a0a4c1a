#pragma once

#include <span>
#include <vector>

#include "codec/base/plane.h"

namespace stipple {

/// Shares out a window among moves that are tried at the same time.
///
/// The stored points around a move shield the rest of the image from it. So one solve can try many
/// moves, if they keep apart, and each is judged by the change of error in its own cell.
class Cells {
 public:
  /// Where a move acts, in pixels.
  struct Disc {
    int x = 0;
    int y = 0;
    float radius = 0;
  };

  explicit Cells(Size pixels);

  void clear();

  /// Whether a disc overlaps none that was claimed.
  [[nodiscard]] bool is_free(const Disc& disc) const;

  /// Gives a free disc the next cell.
  void claim(const Disc& disc);

  /// For each cell in the order claimed, the sum over its blocks of `after - before`.
  [[nodiscard]] std::vector<float> changes(std::span<const float> before,
                                           std::span<const float> after) const;

  /// Copies the blocks of the cells that `chosen` marks.
  void copy(const std::vector<bool>& chosen, std::span<const float> from,
            std::span<float> to) const;

 private:
  template <class Visit>
  bool all_blocks(const Disc& disc, float extent, const Visit& visit) const;

  Size blocks_;
  int count_ = 0;
  std::vector<int> owners_;
  std::vector<float> distances_;  // From each block to its owner, squared, in the owner's radii.
};

}  // namespace stipple
