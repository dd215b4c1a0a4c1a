#include "codec/pde/multigrid/wide_stencil.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/multigrid/wide_stencil.cc"
#include <hwy/foreach_target.h>

#include "codec/pde/operator-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

constexpr std::size_t kWideLinks = WideStencil::kOffsets.size();

struct WideDifferences {
  struct Row {
    const float* u;
    std::array<const float*, kWideLinks> weights;
    std::ptrdiff_t stride;

    [[nodiscard]] HWY_INLINE std::ptrdiff_t reach(std::size_t link) const {
      return WideStencil::kOffsets[link].dy * stride + WideStencil::kOffsets[link].dx;
    }

    HWY_INLINE Floats operator()(int x) const {
      const Floats value = load(u + x);
      Floats ahead = splat(0);
      Floats behind = ahead;
      STIPPLE_UNROLL(12)
      for (std::size_t link = 0; link < kWideLinks; ++link) {
        const std::ptrdiff_t offset = reach(link);
        ahead = ahead + load(weights[link] + x) * (load(u + x + offset) - value);
        behind = behind + load(weights[link] + x - offset) * (load(u + x - offset) - value);
      }
      return ahead + behind;
    }
  };

  const Planes& weights;
  const Plane& u;

  [[nodiscard]] HWY_INLINE Row row(int y) const {
    Row row{u.row(y), {}, u.stride()};
    for (std::size_t link = 0; link < kWideLinks; ++link) row.weights[link] = weights[link].row(y);
    return row;
  }
};

void wide_band(const Planes& weights, const Sweep& sweep, int top, int bottom) {
  sweep_band(WideDifferences{weights, *sweep.u}, sweep, top, bottom);
}

// By Gershgorin's theorem, the positive weights and half the sink bound half of a row's spectrum.
void wide_gain_band(const Planes& weights, const Plane* sink, Plane& gain, int top, int bottom) {
  constexpr float kUnlinked = 1e-20F;  // Keeps the gain finite where every fine pixel is known.
  const Floats zero = splat(0);
  for (int y = top; y < bottom; ++y) {
    const auto row = WideDifferences{weights, gain}.row(y);
    const float* extra = sink != nullptr ? sink->row(y) : gain.row(-1);
    for (int x = 0; x < gain.width(); x += lanes()) {
      Floats bound = splat(0.5F) * load(extra + x);
      for (std::size_t link = 0; link < kWideLinks; ++link) {
        const float* ahead = row.weights[link] + x;
        bound = bound + (hn::Max(load(ahead), zero) + hn::Max(load(ahead - row.reach(link)), zero));
      }
      store(splat(1) / hn::Max(bound, splat(kUnlinked)), gain.row(y) + x);
    }
    clear_tail(gain.row(y), gain.width());
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

void sweep_wide(const Planes& weights, const Sweep& sweep, ThreadPool& pool) {
  pool.for_bands(sweep.u->size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(wide_band)(weights, sweep, top, bottom);
  });
}

}  // namespace

WideStencil::WideStencil(Size size) : weights_(make_planes(size, kOffsets.size())) {}

Links WideStencil::links() {
  Links links(weights_[0].size());
  for (std::size_t link = 0; link < kOffsets.size(); ++link) {
    links.add(kOffsets[link], weights_[link]);
  }
  return links;
}

void WideStencil::residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const {
  sweep_wide(weights_, {&u, forcing, nullptr, {}, &out}, pool);
}

void WideStencil::relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
                        ThreadPool& pool) const {
  sweep_wide(weights_, {&u, forcing, &gain, step, &next}, pool);
}

void WideStencil::stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const {
  pool.for_bands(gain.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(wide_gain_band)(weights_, sink, gain, top, bottom);
  });
}

}  // namespace stipple
#endif
