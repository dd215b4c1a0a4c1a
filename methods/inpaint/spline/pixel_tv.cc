#include "methods/inpaint/spline/pixel_tv.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/inpaint/spline/pixel_tv.cc"
#include <hwy/foreach_target.h>

#include "methods/inpaint/spline/variation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// `links` is 1 where a pixel has a neighbour to its right.
void ascend_pixel_strip(const Strip& strip, const Plane& v, const float* links,
                        Variation::DualStep step, Plane& dual_x, Plane& dual_y) {
  const Floats size = splat(step.size);
  for (int y = strip.top; y < strip.bottom; ++y) {
    const float* here = v.row(y);
    const float* below = v.row(std::min(y + 1, v.height() - 1));
    for (int x = strip.left; x < strip.left + kMaxLanes; x += lanes()) {
      const Floats value = load(here + x);
      const Pair push{size * load(links + x) * (load(here + x + 1) - value),
                      size * (load(below + x) - value)};
      step_dual(push, splat(step.relaxation), dual_x.row(y) + x, dual_y.row(y) + x);
    }
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

class PixelVariation final : public Variation {
 public:
  explicit PixelVariation(const Plane& free)
      : free_(free, {}),
        nodes_(free, {.left = 1, .up = 1}),
        links_({free.width(), 1}),
        dual_x_(free.size()),
        dual_y_(free.size()) {
    std::fill_n(links_.row(0), free.width() - 1, 1.0F);
  }

  void ascend(const Plane& v, DualStep step, Plane& force, ThreadPool& pool) override {
    nodes_.for_each(pool, [&](const Strip& strip) {
      STIPPLE_DISPATCH(ascend_pixel_strip)(strip, v, links_.row(0), step, dual_x_, dual_y_);
    });
    const std::array<Term, 4> minus_divergence{
        {{&dual_x_, -1, 0, 1}, {&dual_x_, 0, 0, -1}, {&dual_y_, 0, -1, 1}, {&dual_y_, 0, 0, -1}}};
    add_terms(free_, minus_divergence, force, pool);
  }

  // The largest eigenvalue of the 5-point Laplacian.
  [[nodiscard]] float stiffness(int /*x*/, int /*y*/) const override { return 8; }

 private:
  Region free_;
  Region nodes_;
  Plane links_;
  Plane dual_x_;
  Plane dual_y_;
};

}  // namespace

void inpaint_tv(const Plane& known, const InpaintOptions& options, Planes& planes, ThreadPool& pool,
                const std::function<void()>& on_iteration) {
  for (Plane& u : planes) {
    PixelVariation variation(free_samples(known, options.noisy));
    minimise_variation(variation, known, options, u, pool, on_iteration);
  }
}

}  // namespace stipple
#endif
