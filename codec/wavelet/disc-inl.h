// The constraint on the duals of total variation. Highway includes this once for each target, hence
// the guard.

#if defined(STIPPLE_DISC_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_DISC_INL_H
#undef STIPPLE_DISC_INL_H
#else
#define STIPPLE_DISC_INL_H
#endif

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

struct Pair {
  Floats x, y;
};

/// The nearest point of the unit disc.
HWY_INLINE Pair into_unit_disc(Pair p) {
  const Floats scale = splat(1) / hn::Sqrt(hn::Max(p.x * p.x + p.y * p.y, splat(1)));
  return {scale * p.x, scale * p.y};
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
