#include "decoder/points/refinement.h"

#include <utility>

#include "codec/base/plane_math.h"
#include "codec/wavelet/haar.h"
#include "decoder/points/modes.h"

namespace stipple {
namespace {

// Fitted on the training corpus: more steps gain little, and a second level blurs.
constexpr int kSteps = 4;
constexpr int kLevels = 1;
constexpr int kMargin = shrinkage_reach(kHaarLowPass.size(), kLevels);
constexpr float kContrastShare = 0.625F;

InpainterSetup keeping_points(InpainterSetup setup) {
  setup.settings.release = 0;
  return setup;
}

Plane interior(Size size) {
  Plane ones(size);
  ones.fill(1);
  return with_margin(ones, kMargin);
}

class Refinement final : public Inpainter {
 public:
  Refinement(const InpainterSetup& setup, std::unique_ptr<ShrinkRule> rule, Linearity linearity,
             ThreadPool& pool)
      : release_(static_cast<float>(setup.settings.release) / (LayerSettings::kReleases - 1)),
        is_linear_(linearity == Linearity::linear),
        is_guided_(is_linear_ && setup.guide != nullptr),
        guess_(make_biharmonic(keeping_points(setup), pool)),
        rule_(std::move(rule)),
        u_(interior(setup.size)),
        stepped_(u_.size()),
        shrinkage_(*rule_, kLevels, u_) {
    if (!is_guided_) return;
    load(*setup.guide);
    shrinkage_.orient(u_, pool);
  }

  Planes& inpaint(std::span<const Anchor> anchors, ThreadPool& pool) override {
    Planes& planes = guess_->inpaint(anchors, pool);
    for (std::size_t plane = 0; plane < planes.size(); ++plane) {
      load(planes[plane]);
      if (!is_guided_) shrinkage_.orient(u_, pool);
      for (int i = 0; i < kSteps; ++i) {
        step(pool);
        for (const Anchor& anchor : anchors) at(anchor) = anchor.value[plane];
      }
      release(pool);
      planes[plane].copy_from(u_, kMargin, kMargin);
    }
    return planes;
  }

  std::vector<float> pull_back(std::span<const Anchor> anchors, Plane& weights,
                               ThreadPool& pool) override {
    if (!is_linear_) return guess_->pull_back(anchors, weights, pool);
    std::vector<float> direct(anchors.size());
    load(weights);
    release(pool);
    for (int i = 0; i < kSteps; ++i) {
      for (std::size_t k = 0; k < anchors.size(); ++k) {
        direct[k] += std::exchange(at(anchors[k]), 0.0F);
      }
      step(pool);
    }
    weights.copy_from(u_, kMargin, kMargin);
    // The guess has the points' own values, so what reaches them directly may pass through it.
    for (std::size_t k = 0; k < anchors.size(); ++k)
      weights.at(anchors[k].x, anchors[k].y) += direct[k];
    return guess_->pull_back(anchors, weights, pool);
  }

 private:
  float& at(const Anchor& anchor) { return u_.at(kMargin + anchor.x, kMargin + anchor.y); }

  void load(const Plane& plane) {
    copy_inside_margin(plane, kMargin, u_);
    mirror_margin(u_, kMargin);
  }

  // Leaves the previous image in stepped_.
  void step(ThreadPool& pool) {
    mirror_margin(u_, kMargin);
    shrinkage_.apply(u_, stepped_, pool);
    std::swap(u_, stepped_);
  }

  void release(ThreadPool& pool) {
    if (release_ == 0) return;
    step(pool);
    combine(release_, u_, 1 - release_, stepped_, u_, pool);
  }

  float release_;
  bool is_linear_;
  bool is_guided_;
  std::unique_ptr<Inpainter> guess_;
  std::unique_ptr<ShrinkRule> rule_;
  Plane u_;
  Plane stepped_;
  Shrinkage shrinkage_;
};

}  // namespace

Size refinement_size(const InpainterSetup& setup) {
  return {setup.size.width + 2 * kMargin, setup.size.height + 2 * kMargin};
}

float refinement_contrast(const InpainterSetup& setup) {
  return kContrastShare * setup.settings.edge_gradient();
}

std::unique_ptr<Inpainter> make_refinement(const InpainterSetup& setup,
                                           std::unique_ptr<ShrinkRule> rule, Linearity linearity,
                                           ThreadPool& pool) {
  return std::make_unique<Refinement>(setup, std::move(rule), linearity, pool);
}

}  // namespace stipple
