// What the kernels of all shrinkage rules share. Highway includes this once for each target, hence
// the guard.

#if defined(STIPPLE_SHRINKAGE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_SHRINKAGE_INL_H
#undef STIPPLE_SHRINKAGE_INL_H
#else
#define STIPPLE_SHRINKAGE_INL_H
#endif

#include <array>

#include "codec/base/region-inl.h"
#include "codec/wavelet/haar.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

struct HaarCoefficients {
  Floats low, x, y, diagonal;
};

/// The transform of a cell's four samples, row by row. It is its own transpose.
HWY_INLINE HaarCoefficients haar(Floats a, Floats b, Floats c, Floats d) {
  const Floats quarter = splat(0.25F);
  return {quarter * ((a + b) + (c + d)), quarter * ((a - b) + (c - d)),
          quarter * ((a + b) - (c + d)), quarter * ((a - b) - (c - d))};
}

/// Calls body(offset, coefficients) for the cells of a strip.
template <class Body>
HWY_INLINE void for_haar_cells(const LevelCells& cells, const Strip& strip, const Body& body) {
  const float* samples = cells.samples->row(0);
  const std::ptrdiff_t right = cells.spacing();
  const std::ptrdiff_t down = right * cells.samples->stride();
  for_vectors(strip, cells.samples->stride(), [&](std::ptrdiff_t at) HWY_ATTR {
    const float* cell = samples + at;
    body(at, haar(load(cell), load(cell + right), load(cell + down), load(cell + down + right)));
  });
}

/// Fills the cells' shares from what shrink(offset, coefficients) leaves of their details.
template <class Shrink>
HWY_INLINE void shrink_haar_cells(const LevelCells& cells, const Strip& strip,
                                  const Shrink& shrink) {
  Planes& planes = *cells.shares;
  const std::array shares{planes[0].row(0), planes[1].row(0), planes[2].row(0), planes[3].row(0)};
  const float* low = cells.restored_low != nullptr ? cells.restored_low->row(0) : nullptr;
  for_haar_cells(cells, strip, [&](std::ptrdiff_t at, HaarCoefficients c) HWY_ATTR {
    shrink(at, c);
    const auto [a, b, d, e] = haar(low != nullptr ? load(low + at) : c.low, c.x, c.y, c.diagonal);
    store(a, shares[0] + at);
    store(b, shares[1] + at);
    store(d, shares[2] + at);
    store(e, shares[3] + at);
  });
}

/// Stores the direction of a cell's gradient, or the x axis if it has none, and returns its
/// squared length, which is never zero.
HWY_INLINE Floats store_direction(const HaarCoefficients& c, Directions& directions,
                                  std::ptrdiff_t at) {
  const Floats flat = splat(1e-12F);  // Far below the rounding errors of a gradient.
  const Floats squared = c.x * c.x + c.y * c.y;
  const Floats inverse = splat(1) / hn::Sqrt(hn::Max(squared, flat));
  store(hn::IfThenElse(squared > flat, c.x * inverse, splat(1)), directions.cosine.row(0) + at);
  store(hn::IfThenElseZero(squared > flat, c.y * inverse), directions.sine.row(0) + at);
  return hn::Max(squared, flat);
}

/// Applies across() and along() to the first derivatives in the frame V of an edge.
template <class Across, class Along>
HWY_INLINE void shrink_in_frame(const Directions& directions, std::ptrdiff_t at,
                                HaarCoefficients& c, const Across& across, const Along& along) {
  const Floats cosine = load(directions.cosine.row(0) + at);
  const Floats sine = load(directions.sine.row(0) + at);
  const Floats normal = across(cosine * c.x + sine * c.y);
  const Floats tangent = along(cosine * c.y - sine * c.x);
  c.x = cosine * normal - sine * tangent;
  c.y = sine * normal + cosine * tangent;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
