#include "methods/inpaint/wavelet/wavelet_step.h"

#include <cstdlib>

#include "codec/wavelet/haar.h"
#include "methods/inpaint/diffusion/gaussian.h"
#include "methods/inpaint/wavelet/soft_rules.h"

namespace stipple {
namespace {

std::unique_ptr<ShrinkRule> make_rule(const WaveletParameters& parameters, Size size) {
  const HaarThresholds thresholds{static_cast<float>(parameters.threshold),
                                  static_cast<float>(parameters.diagonal_threshold)};
  switch (parameters.variant) {
    case WaveletVariant::a:
      return std::make_unique<SoftFramelet>(thresholds.first);
    case WaveletVariant::b:
      return std::make_unique<SoftHaar>(thresholds);
    case WaveletVariant::c:
      return std::make_unique<OrientedSoftHaar>(size, parameters.levels, thresholds);
    default:
      return std::make_unique<DiffusiveHaar>(
          size, parameters.levels,
          DiffusiveHaar::Parameters{static_cast<float>(parameters.tau),
                                    static_cast<float>(parameters.alpha)});
  }
}

bool follows_edges(WaveletVariant variant) { return variant >= WaveletVariant::c; }

int reach_of(const WaveletParameters& parameters) {
  const std::size_t taps =
      parameters.variant == WaveletVariant::a ? kFrameletLowPass.size() : kHaarLowPass.size();
  return shrinkage_reach(static_cast<int>(taps), parameters.levels);
}

int blur_radius(const WaveletParameters& parameters) {
  if (!follows_edges(parameters.variant)) return 0;
  return static_cast<int>(gaussian_taps(parameters.sigma).size()) - 1;
}

Region around(const Plane& marks, int sideways, int vertically) {
  return {marks, {sideways, sideways, vertically, vertically}};
}

}  // namespace

int WaveletStep::margin(const WaveletParameters& parameters) {
  return reach_of(parameters) + blur_radius(parameters);
}

WaveletStep::WaveletStep(const WaveletParameters& parameters, const Plane& wanted,
                         const Plane& guide, ThreadPool& pool)
    : variant_(parameters.variant),
      rule_(make_rule(parameters, wanted.size())),
      shrinkage_(*rule_, parameters.levels, wanted),
      gaussian_(gaussian_taps(parameters.sigma)),
      guide_region_(around(wanted, reach_of(parameters), reach_of(parameters))),
      half_blurred_region_(around(wanted, reach_of(parameters), margin(parameters))),
      guide_(wanted.size()),
      half_blurred_(wanted.size()) {
  if (follows_edges(variant_)) find_edges(guide, pool);
}

void WaveletStep::apply(const Plane& u, Plane& out, ThreadPool& pool) {
  if (variant_ == WaveletVariant::e) find_edges(u, pool);
  shrinkage_.apply(u, out, pool);
}

void WaveletStep::find_edges(const Plane& image, ThreadPool& pool) {
  const int radius = static_cast<int>(gaussian_.size()) - 1;
  std::vector<Term> along_rows;
  std::vector<Term> along_columns;
  for (int shift = -radius; shift <= radius; ++shift) {
    along_rows.push_back({&image, shift, 0, gaussian_[std::abs(shift)]});
    along_columns.push_back({&half_blurred_, 0, shift, gaussian_[std::abs(shift)]});
  }
  add_terms(half_blurred_region_, along_rows, half_blurred_, pool);
  add_terms(guide_region_, along_columns, guide_, pool);
  shrinkage_.orient(guide_, pool);
}

}  // namespace stipple
