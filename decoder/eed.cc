// Edge-enhancing diffusion steered by a structure tensor, which sees an edge's direction far more
// steadily between sparse points than the gradient alone.

#include <optional>
#include <utility>

#include "codec/anisotropy.h"
#include "codec/blur.h"
#include "codec/plane_math.h"
#include "codec/transfer.h"
#include "decoder/cascade.h"
#include "decoder/modes.h"

namespace stipple {
namespace {

constexpr int kFineCycles = 1;
constexpr int kFineSteps = 8;
constexpr int kCoarseCycles = 2;
constexpr int kCoarseSteps = 6;
constexpr float kPull = 8;
constexpr float kPullGrowth = 1;
constexpr float kDiagonalShare = 0.2F;
constexpr float kContrastGrowth = 2;
constexpr float kGuideWeight = 1;
constexpr float kTap1 = 0.25F;
constexpr float kTap2 = 0.0625F;
constexpr std::array<float, LayerSettings::kContrasts> kContrasts{1, 1.5, 2, 3, 4, 6, 8, 12};

class EdgeEnhancing final : public Diffusion {
 public:
  EdgeEnhancing(Size size, float contrast, const Plane* guide, ThreadPool& pool)
      : anisotropy_{Diffusivity::perona_malik, contrast, kDiagonalShare},
        structure_(size),
        scratch_(structure_.shear.size()),
        stencil_(size) {
    if (guide != nullptr) guide_ = guide->clone();
    if (guide != nullptr) combine(kGuideWeight, *guide_, 0, *guide_, *guide_, pool);
  }

  [[nodiscard]] const Operator& op() const override { return stencil_; }

  void adapt(const Planes& u, ThreadPool& pool) override {
    Accumulate how = Accumulate::replace;
    for (const Plane& plane : u)
      measure_structure(plane, std::exchange(how, Accumulate::add), structure_, pool);
    if (guide_) measure_structure(*guide_, Accumulate::add, structure_, pool);
    const std::array<float, 3> taps{1 - 2 * (kTap1 + kTap2), kTap1, kTap2};
    for (Plane* part : {&structure_.stretch, &structure_.shear}) {
      blur(*part, taps, scratch_, pool);
      std::swap(*part, scratch_);
    }
    build_stencil(structure_, anisotropy_, stencil_, pool);
  }

 private:
  Anisotropy anisotropy_;
  std::optional<Plane> guide_;
  Structure structure_;
  Plane scratch_;
  Stencil stencil_;
};

}  // namespace

std::unique_ptr<Inpainter> make_eed(const InpainterSetup& setup, ThreadPool& pool) {
  const CascadeSchedule schedule{
      {kFineCycles, kFineSteps}, {kCoarseCycles, kCoarseSteps}, kPull, kPullGrowth};
  float contrast = kContrasts[setup.settings.contrast];
  const Plane* guide = setup.guide;
  Plane reduced;
  return make_cascade(setup, schedule, [&](Size size, int depth) {
    if (depth > 0) contrast *= kContrastGrowth;
    if (depth > 0 && guide != nullptr) {
      reduced = reduce(*guide, pool);
      guide = &reduced;
    }
    return std::make_unique<EdgeEnhancing>(size, contrast, guide, pool);
  });
}

}  // namespace stipple
