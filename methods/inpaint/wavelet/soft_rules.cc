#include "methods/inpaint/wavelet/soft_rules.h"

#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/inpaint/wavelet/soft_rules.cc"
#include <hwy/foreach_target.h>

#include "codec/wavelet/shrinkage-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

struct SoftThreshold {
  SoftThreshold(float threshold, const LevelCells& cells)
      : limit(splat(threshold / std::sqrt(static_cast<float>(2 * cells.spacing())))) {}

  HWY_INLINE Floats operator()(Floats detail) const {
    return detail - hn::Min(hn::Max(detail, hn::Neg(limit)), limit);
  }

  Floats limit;
};

using Triple = std::array<Floats, 3>;

constexpr float kSlopeTap = std::numbers::sqrt2_v<float> / 4;

// The filters [1 2 1] / 4, [1 0 -1] sqrt(2) / 4 and [-1 2 -1] / 4.
HWY_INLINE Triple framelet(Floats a, Floats b, Floats c) {
  const Floats ends = splat(0.25F) * (a + c);
  const Floats middle = splat(0.5F) * b;
  return {middle + ends, splat(kSlopeTap) * (a - c), middle - ends};
}

HWY_INLINE Triple framelet_transposed(Floats low, Floats slope, Floats bend) {
  const Floats even = splat(0.25F) * (low - bend);
  const Floats odd = splat(kSlopeTap) * slope;
  return {even + odd, splat(0.5F) * (low + bend), even - odd};
}

void shrink_framelet(const LevelCells& cells, const Strip& strip, float threshold) {
  const SoftThreshold soft(threshold, cells);
  const std::ptrdiff_t right = cells.spacing();
  const std::ptrdiff_t down = right * cells.samples->stride();
  for_vectors(strip, cells.samples->stride(), [&](std::ptrdiff_t at) HWY_ATTR {
    std::array<Triple, 3> rows;
    STIPPLE_UNROLL(3)
    for (int y = 0; y < 3; ++y) {
      const float* row = cells.samples->row(0) + at + y * down;
      rows[y] = framelet(load(row), load(row + right), load(row + 2 * right));
    }
    std::array<Triple, 3> columns;
    STIPPLE_UNROLL(3)
    for (int x = 0; x < 3; ++x) {
      auto [low, slope, bend] = framelet(rows[0][x], rows[1][x], rows[2][x]);
      if (x > 0) {
        low = soft(low);
      } else if (cells.restored_low != nullptr) {
        low = load(cells.restored_low->row(0) + at);
      }
      columns[x] = framelet_transposed(low, soft(slope), soft(bend));
    }
    STIPPLE_UNROLL(3)
    for (int y = 0; y < 3; ++y) {
      const Triple row = framelet_transposed(columns[0][y], columns[1][y], columns[2][y]);
      STIPPLE_UNROLL(3)
      for (int x = 0; x < 3; ++x) store(row[x], (*cells.shares)[3 * y + x].row(0) + at);
    }
  });
}

// Without directions the frame is that of the axes.
void shrink_haar(const LevelCells& cells, const Strip& strip, HaarThresholds thresholds,
                 const Directions* directions) {
  const SoftThreshold first(thresholds.first, cells);
  const SoftThreshold diagonal(thresholds.diagonal, cells);
  shrink_haar_cells(cells, strip, [&](std::ptrdiff_t at, HaarCoefficients& c) HWY_ATTR {
    if (directions != nullptr) {
      shrink_in_frame(*directions, at, c, first, first);
    } else {
      c.x = first(c.x);
      c.y = first(c.y);
    }
    c.diagonal = diagonal(c.diagonal);
  });
}

void find_directions(const LevelCells& cells, const Strip& strip, Directions& directions) {
  for_haar_cells(cells, strip, [&](std::ptrdiff_t at, const HaarCoefficients& c) HWY_ATTR {
    store_direction(c, directions, at);
  });
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void SoftFramelet::shrink(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(shrink_framelet)(cells, strip, threshold_);
}

void SoftHaar::shrink(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(shrink_haar)(cells, strip, thresholds_, nullptr);
}

OrientedSoftHaar::OrientedSoftHaar(Size size, int levels, HaarThresholds thresholds)
    : thresholds_(thresholds) {
  for (int level = 0; level < levels; ++level) directions_.emplace_back(size);
}

void OrientedSoftHaar::shrink(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(shrink_haar)(cells, strip, thresholds_, &directions_[cells.level]);
}

void OrientedSoftHaar::orient(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(find_directions)(cells, strip, directions_[cells.level]);
}

}  // namespace stipple
#endif
