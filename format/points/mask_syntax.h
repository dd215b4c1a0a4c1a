#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "format/entropy/logistic.h"
#include "format/points/layer.h"

// A mask is one bit for each site of the lattice, in raster order. Its contexts are the numbers of
// points already coded in four rings around the site.

namespace stipple {

/// Keeps the ring counts of the sites still to come. Each point adds itself to them, so an empty
/// site, which most are, costs one look-up. Coordinates are in units of the lattice's rows.
class RingCounts {
 public:
  static constexpr int kRadius = 11;
  /// One byte for each ring, the innermost lowest.
  using Packed = std::uint32_t;

  explicit RingCounts(int width);

  [[nodiscard]] const Packed* row(int y) const { return &counts_[offset(y)]; }
  void add_point(int x, int y);
  /// Frees a finished row for reuse.
  void retire(int y);

 private:
  [[nodiscard]] std::size_t offset(int y) const { return y % (kRadius + 1) * stride_ + kRadius; }

  std::size_t stride_;
  std::vector<Packed> counts_;
};

namespace mask_contexts {

inline constexpr int kDensity = 0;  ///< Shared by all sites; learns the layer's density.
inline constexpr int kInner = 1;
inline constexpr int kOuter = kInner + 5 * 6;
inline constexpr int kCount = kOuter + 12 * 14;

inline std::array<int, 3> of(RingCounts::Packed counts) {
  const auto ring = [counts](unsigned index) {
    return static_cast<int>(counts >> (8 * index) & 255U);
  };
  // Large counts share contexts.
  const int third = ring(2) < 8 ? ring(2) : std::min(8 + (ring(2) - 8) / 5, 11);
  const int fourth =
      ring(3) < 4 ? ring(3) : (ring(3) < 12 ? 2 + ring(3) / 2 : std::min(6 + ring(3) / 6, 13));
  return {kDensity, kInner + 6 * ring(0) + std::min(ring(1), 5), kOuter + 14 * third + fourth};
}

}  // namespace mask_contexts

/// Writes the positions of `layer.points`, or reads and appends them. They lie in the rows of the
/// grid from `top`, a multiple of 16, up to `bottom`.
template <class Coder, class MaybeConstLayer>
void code_mask(Coder& coder, LogisticModel& model, Size grid, int top, int bottom,
               MaybeConstLayer& layer) {
  const Lattice lattice = layer.settings.lattice;
  const int width = lattice.lines(grid).width;
  const int end = bottom < grid.height ? lattice.line_at(bottom) : lattice.lines(grid).height;
  const int stride = lattice.is_quincunx() ? 2 : 1;
  RingCounts rings(width);
  std::size_t done = 0;
  for (int y = lattice.line_at(top); y < end; ++y) {
    const RingCounts::Packed* counts = rings.row(y);
    for (int x = y % stride; x < width; x += stride) {
      const Point site{lattice.pixel_of(x, grid.width), lattice.pixel_of(y, grid.height)};
      const bool stored = !Coder::kDecodes && done < layer.points.size() &&
                          !in_raster_order(site, layer.points[done]);
      if (!model.code(coder, stored, 0, mask_contexts::of(counts[x]))) continue;
      if constexpr (Coder::kDecodes) layer.points.push_back(site);
      rings.add_point(x, y);
      ++done;
    }
    rings.retire(y);
  }
}

}  // namespace stipple
