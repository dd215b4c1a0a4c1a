// Both operators are matrix-free. A missing neighbour counts as equal to the pixel: rows are
// clamped, and differences along a row are weighted by a row of ones that ends in zeros.

#include "codec/pde/laplace.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/laplace.cc"
#include <hwy/foreach_target.h>

#include "codec/pde/operator-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

template <bool kNegate>
struct Laplacian {
  struct Row {
    const float* above;
    const float* here;
    const float* below;
    const float* links;

    HWY_INLINE Floats operator()(int x) const {
      const Floats value = load(here + x);
      const Floats along = load(links + x - 1) * (load(here + x - 1) - value) +
                           load(links + x) * (load(here + x + 1) - value);
      const Floats sum = along + ((load(above + x) - value) + (load(below + x) - value));
      return kNegate ? hn::Neg(sum) : sum;
    }
  };

  const Plane& of;
  const Plane& links;

  [[nodiscard]] HWY_INLINE Row row(int y) const {
    return {of.row(std::max(y - 1, 0)), of.row(y), of.row(std::min(y + 1, of.height() - 1)),
            links.row(0)};
  }
};

void laplace_band(const Plane& links, const Sweep& sweep, int top, int bottom) {
  sweep_band(Laplacian<false>{*sweep.u, links}, sweep, top, bottom);
}

void biharmonic_band(const Plane& links, const Plane& laplacian, const Sweep& sweep, int top,
                     int bottom) {
  sweep_band(Laplacian<true>{laplacian, links}, sweep, top, bottom);
}

void uniform_gain_band(float bound, const Plane* sink, Plane& gain, int top, int bottom) {
  for (int y = top; y < bottom; ++y) {
    const float* extra = sink != nullptr ? sink->row(y) : gain.row(-1);
    float* out = gain.row(y);
    for (int x = 0; x < gain.width(); x += lanes()) {
      store(splat(1) / (splat(bound) + load(extra + x)), out + x);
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

// Half of each operator's largest eigenvalue.
constexpr float kLaplaceBound = 4;
constexpr float kBiharmonicBound = 32;

Plane make_links(Size size) {
  Plane links({size.width, 1});
  std::fill_n(links.row(0), size.width - 1, 1.0F);
  return links;
}

void sweep_laplace(const Plane& links, const Sweep& sweep, ThreadPool& pool) {
  pool.for_bands(sweep.u->size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(laplace_band)(links, sweep, top, bottom);
  });
}

void sweep_biharmonic(const Plane& links, Plane& laplacian, const Sweep& sweep, ThreadPool& pool) {
  sweep_laplace(links, {sweep.u, {}, nullptr, {}, &laplacian}, pool);
  pool.for_bands(sweep.u->size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(biharmonic_band)(links, laplacian, sweep, top, bottom);
  });
}

void uniform_gain(float bound, const Plane* sink, Plane& gain, ThreadPool& pool) {
  pool.for_bands(gain.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(uniform_gain_band)(bound, sink, gain, top, bottom);
  });
}

}  // namespace

Laplace::Laplace(Size size) : links_(make_links(size)) {}

void Laplace::residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const {
  sweep_laplace(links_, {&u, forcing, nullptr, {}, &out}, pool);
}

void Laplace::relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
                    ThreadPool& pool) const {
  sweep_laplace(links_, {&u, forcing, &gain, step, &next}, pool);
}

void Laplace::relax_steps(Forcing forcing, const Plane& gain, std::span<const Step> steps, Plane& u,
                          Plane& scratch, ThreadPool& pool) const {
  relax_in_wavefront(forcing, gain, steps, u, scratch, pool,
                     [&](const Sweep& sweep, int top, int bottom) {
                       STIPPLE_DISPATCH(laplace_band)(links_, sweep, top, bottom);
                     });
}

void Laplace::stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const {
  uniform_gain(kLaplaceBound, sink, gain, pool);
}

Biharmonic::Biharmonic(Size size) : links_(make_links(size)), laplacian_(size) {}

void Biharmonic::residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const {
  sweep_biharmonic(links_, laplacian_, {&u, forcing, nullptr, {}, &out}, pool);
}

void Biharmonic::relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
                       ThreadPool& pool) const {
  sweep_biharmonic(links_, laplacian_, {&u, forcing, &gain, step, &next}, pool);
}

void Biharmonic::stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const {
  uniform_gain(kBiharmonicBound, sink, gain, pool);
}

}  // namespace stipple
#endif
