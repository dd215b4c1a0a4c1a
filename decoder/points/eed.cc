// Edge-enhancing diffusion steered by a structure tensor, which sees an edge's direction far more
// steadily between sparse points than the gradient alone. The constants were fitted together on the
// training photographs.

#include <optional>
#include <utility>

#include "codec/base/plane_math.h"
#include "codec/pde/anisotropy.h"
#include "codec/pde/transfer.h"
#include "decoder/points/cascade.h"
#include "decoder/points/modes.h"

namespace stipple {
namespace {

constexpr CascadeSchedule kSchedule{
    .finest = {1, 6}, .coarser = {2, 5}, .pull = 10, .pull_growth = 1.125F};
// A gradient per node doubles on each coarser grid, but a sharp edge stays one step high.
constexpr float kContrastGrowth = 1.5F;
// How much the guide's gradient counts beside the layer's own.
constexpr float kGuideWeight = 0.875F;
// The cells around a stored pixel conduct this much more, which widens the spike into a dome.
constexpr float kBoost = 2.5F;

class EdgeEnhancing final : public GridOperator {
 public:
  EdgeEnhancing(Size size, float contrast, std::optional<Plane> guide)
      : contrast_(contrast),
        guide_(std::move(guide)),
        structure_(size),
        cells_(structure_.shear.size()),
        stencil_(size) {}

  [[nodiscard]] const Operator& op() const override { return stencil_; }
  [[nodiscard]] const std::optional<Plane>& guide() const { return guide_; }

  void adapt(const Planes& u, std::span<const Anchor> pinned, ThreadPool& pool) override {
    Accumulate how = Accumulate::replace;
    for (const Plane& plane : u)
      measure_structure(plane, std::exchange(how, Accumulate::add), structure_, pool);
    if (guide_) measure_structure(*guide_, Accumulate::add, structure_, pool);
    integrate_structure(structure_, cells_, pool);
    build_stencil(structure_, {contrast_, boost_around(pinned)}, stencil_, pool);
  }

 private:
  const Plane* boost_around(std::span<const Anchor> pinned) {
    if (pinned.empty()) return nullptr;
    cells_.fill(0);
    for (const Anchor& anchor : pinned) {
      for (const int y : {anchor.y, anchor.y + 1}) std::fill_n(cells_.row(y) + anchor.x, 2, kBoost);
    }
    return &cells_;
  }

  float contrast_;
  std::optional<Plane> guide_;
  Structure structure_;
  Plane cells_;  // Scratch.
  Stencil stencil_;
};

}  // namespace

std::unique_ptr<Inpainter> make_eed(const InpainterSetup& setup, ThreadPool& pool) {
  float contrast = setup.settings.edge_gradient();
  const EdgeEnhancing* finer = nullptr;
  return make_cascade(setup, kSchedule, [&](Size size) {
    std::optional<Plane> guide;
    if (finer != nullptr) {
      contrast *= kContrastGrowth;
      if (finer->guide()) guide = reduce(*finer->guide(), pool);
    } else if (setup.guide != nullptr) {
      combine(kGuideWeight, *setup.guide, 0, *setup.guide, guide.emplace(size), pool);
    }
    auto diffusion = std::make_unique<EdgeEnhancing>(size, contrast, std::move(guide));
    finer = diffusion.get();
    return diffusion;
  });
}

}  // namespace stipple
