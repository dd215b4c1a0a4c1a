#include "codec/pde/stencil.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/stencil.cc"
#include <hwy/foreach_target.h>

#include "codec/pde/operator-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

struct WeightedDifferences {
  struct Row {
    const float* u;
    const float* east;
    const float* south_west;
    const float* south;
    const float* south_east;
    std::ptrdiff_t stride;

    // The flux through a link and through its opposite, which the neighbour behind stores.
    [[nodiscard]] HWY_INLINE Floats pair(const float* weights, int x, std::ptrdiff_t offset,
                                         Floats value) const {
      return load(weights + x) * (load(u + x + offset) - value) +
             load(weights + x - offset) * (load(u + x - offset) - value);
    }

    HWY_INLINE Floats operator()(int x) const {
      const Floats value = load(u + x);
      return (pair(east, x, 1, value) + pair(south, x, stride, value)) +
             (pair(south_west, x, stride - 1, value) + pair(south_east, x, stride + 1, value));
    }
  };

  const Stencil& stencil;
  const Plane& u;

  [[nodiscard]] HWY_INLINE Row row(int y) const {
    return {u.row(y),
            stencil.weights(Stencil::kEast).row(y),
            stencil.weights(Stencil::kSouthWest).row(y),
            stencil.weights(Stencil::kSouth).row(y),
            stencil.weights(Stencil::kSouthEast).row(y),
            u.stride()};
  }
};

void stencil_band(const Stencil& stencil, const Sweep& sweep, int top, int bottom) {
  sweep_band(WeightedDifferences{stencil, *sweep.u}, sweep, top, bottom);
}

HWY_INLINE Floats positive_pair(const float* weights, std::ptrdiff_t offset) {
  return hn::Max(load(weights), splat(0)) + hn::Max(load(weights - offset), splat(0));
}

// By Gershgorin's theorem, the sum of the positive weights bounds half of a row's spectrum.
void stencil_gain_band(const Stencil& stencil, const Plane* sink, Plane& gain, int top,
                       int bottom) {
  constexpr float kIsolated = 0x1p-16F;  // Bounds the gain where links vanish, or nearly.
  for (int y = top; y < bottom; ++y) {
    const auto row = WeightedDifferences{stencil, gain}.row(y);
    const float* extra = sink != nullptr ? sink->row(y) : gain.row(-1);
    float* out = gain.row(y);
    for (int x = 0; x < gain.width(); x += lanes()) {
      const Floats links =
          (positive_pair(row.east + x, 1) + positive_pair(row.south + x, row.stride)) +
          (positive_pair(row.south_west + x, row.stride - 1) +
           positive_pair(row.south_east + x, row.stride + 1));
      store(splat(1) / hn::Max(links + hn::Abs(load(extra + x)), splat(kIsolated)), out + x);
    }
    clear_tail(out, gain.width());
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

void sweep_stencil(const Stencil& stencil, const Sweep& sweep, ThreadPool& pool) {
  pool.for_bands(stencil.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(stencil_band)(stencil, sweep, top, bottom);
  });
}

}  // namespace

Stencil::Stencil(Size size) {
  for (Plane& plane : weights_) plane = Plane(size);
}

void Stencil::residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const {
  sweep_stencil(*this, {&u, forcing, nullptr, {}, &out}, pool);
}

void Stencil::relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
                    ThreadPool& pool) const {
  sweep_stencil(*this, {&u, forcing, &gain, step, &next}, pool);
}

void Stencil::relax_steps(Forcing forcing, const Plane& gain, std::span<const Step> steps, Plane& u,
                          Plane& scratch, ThreadPool& pool) const {
  relax_in_wavefront(forcing, gain, steps, u, scratch, pool,
                     [&](const Sweep& sweep, int top, int bottom) {
                       STIPPLE_DISPATCH(stencil_band)(*this, sweep, top, bottom);
                     });
}

void Stencil::stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const {
  pool.for_bands(size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(stencil_gain_band)(*this, sink, gain, top, bottom);
  });
}

}  // namespace stipple
#endif
