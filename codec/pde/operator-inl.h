// The loops that all operators share. A `Flux` has row(y), which returns a function object that
// gives -(A u) at a column. Highway includes this once for each target, hence the guard.

#if defined(STIPPLE_OPERATOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_OPERATOR_INL_H
#undef STIPPLE_OPERATOR_INL_H
#else
#define STIPPLE_OPERATOR_INL_H
#endif

#include "codec/base/simd-inl.h"
#include "codec/base/wavefront.h"
#include "codec/pde/operator.h"

#ifndef STIPPLE_OPERATOR_SWEEP
#define STIPPLE_OPERATOR_SWEEP
namespace stipple {

/// One pass of an operator over a plane: a step if there is a gain, else the residual.
struct Sweep {
  const Plane* u = nullptr;
  Forcing forcing;
  const Plane* gain = nullptr;
  Step step;
  Plane* out = nullptr;
};

/// Operator::relax_steps() for a 3x3 operator whose kernel is band(sweep, top, bottom).
template <class Band>
void relax_in_wavefront(Forcing forcing, const Plane& gain, std::span<const Step> steps, Plane& u,
                        Plane& scratch, ThreadPool& pool, const Band& band) {
  for_wavefront(u.size(), static_cast<int>(steps.size()), pool, [&](int step, int top, int bottom) {
    const bool even = step % 2 == 0;
    band(Sweep{even ? &u : &scratch, forcing, &gain, steps[step], even ? &scratch : &u}, top,
         bottom);
  });
  if (steps.size() % 2 == 1) std::swap(u, scratch);
}

}  // namespace stipple
#endif

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

template <bool kForced, bool kStep, class Flux>
HWY_INLINE void sweep_rows(const Flux& flux, const Sweep& sweep, int top, int bottom) {
  const Plane& u = *sweep.u;
  const int width = u.width();
  const float* zeros = u.row(-1);
  const Floats size = splat(sweep.step.size);
  const Floats momentum = splat(sweep.step.momentum);
  for (int y = top; y < bottom; ++y) {
    const auto flux_at = flux.row(y);
    const float* here = u.row(y);
    const float* sink = sweep.forcing.sink ? sweep.forcing.sink->row(y) : zeros;
    const float* source = sweep.forcing.source ? sweep.forcing.source->row(y) : zeros;
    const float* gain = kStep ? sweep.gain->row(y) : zeros;
    float* out = sweep.out->row(y);
    for (int x = 0; x < width; x += lanes()) {
      const Floats value = load(here + x);
      Floats result = flux_at(x);
      if constexpr (kForced) result = result + (load(source + x) - load(sink + x) * value);
      if constexpr (kStep) {
        result = value + (size * load(gain + x) * result + momentum * (value - load(out + x)));
      }
      store(result, out + x);
    }
    // Without an overshoot this would only touch the next row's border, which another band may
    // read.
    if (width % kMaxLanes != 0) clear_tail(out, width);
  }
}

template <class Flux>
HWY_INLINE void sweep_band(const Flux& flux, const Sweep& sweep, int top, int bottom) {
  const bool forced = sweep.forcing.sink != nullptr || sweep.forcing.source != nullptr;
  if (sweep.gain == nullptr) {
    sweep_rows<true, false>(flux, sweep, top, bottom);
  } else if (forced) {
    sweep_rows<true, true>(flux, sweep, top, bottom);
  } else {
    sweep_rows<false, true>(flux, sweep, top, bottom);
  }
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
