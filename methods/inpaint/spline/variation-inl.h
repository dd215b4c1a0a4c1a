// The dual step of every variation. Highway includes this once for each target, hence the guard.

#if defined(STIPPLE_VARIATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_VARIATION_INL_H
#undef STIPPLE_VARIATION_INL_H
#else
#define STIPPLE_VARIATION_INL_H
#endif

#include "codec/base/region-inl.h"
#include "codec/wavelet/disc-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Takes a Variation::DualStep whose size * G v is `push`, on the vectors at `x` and `y`.
HWY_INLINE Pair step_dual(Pair push, Floats relaxation, float* x, float* y) {
  const Pair old{load(x), load(y)};
  const Pair goal = into_unit_disc({old.x + push.x, old.y + push.y});
  const Pair next{old.x + relaxation * (goal.x - old.x), old.y + relaxation * (goal.y - old.y)};
  store(next.x, x);
  store(next.y, y);
  return next;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
