#pragma once

#include <memory>
#include <vector>

#include "codec/wavelet/shrinkage.h"
#include "stipple/inpaint.h"

namespace stipple {

/// One variant's restoration step, Aᵀ T(A u), on planes that have a mirrored margin.
class WaveletStep {
 public:
  /// How wide that margin must be.
  [[nodiscard]] static int margin(const WaveletParameters& parameters);

  /// Serves the pixels where `wanted` is not zero. Variants C and D keep to the edges of `guide`.
  WaveletStep(const WaveletParameters& parameters, const Plane& wanted, const Plane& guide,
              ThreadPool& pool);

  /// Covers the wanted pixels.
  [[nodiscard]] const Region& region() const { return shrinkage_.region(); }

  /// `out` must not be `u`.
  void apply(const Plane& u, Plane& out, ThreadPool& pool);

 private:
  void find_edges(const Plane& image, ThreadPool& pool);

  WaveletVariant variant_;
  std::unique_ptr<ShrinkRule> rule_;
  Shrinkage shrinkage_;
  std::vector<float> gaussian_;
  Region guide_region_;
  Region half_blurred_region_;
  Plane guide_;
  Plane half_blurred_;
};

}  // namespace stipple
