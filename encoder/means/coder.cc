#include "encoder/means/coder.h"

#include <cmath>

#include "codec/base/plane_math.h"
#include "codec/base/portable_math.h"
#include "decoder/means/guess.h"
#include "decoder/points/inpainter.h"
#include "encoder/means/aims.h"

namespace stipple {
namespace {

// Fitted on the training photographs.
constexpr float kStepPerRootLambda = 3.1F;
// A coefficient also betters the forecasts after it, so it is charged only this share of its bits.
constexpr float kChargedShare = 0.72F;

struct alignas(64) LoneEncoder {
  RangeEncoder coder;
};

Quantiser means_quantiser(double lambda) {
  const double step = kStepPerRootLambda * std::sqrt(lambda);
  const double fineness = Quantiser::kPerOctave * portable::log2(MeansSettings{}.step() / step);
  return {static_cast<int>(std::clamp<double>(std::round(fineness), 0, Quantiser::kFinest))};
}

Plane code_plane(Descent descent, Role role, const PlaneAims& aims,
                 const MeansCoder::MakeSource& make_source, std::vector<LoneEncoder>& encoders,
                 std::vector<CoefficientGrid>& coefficients, ThreadPool& pool) {
  const float step = means_steps(descent.size, descent.settings).back();
  const float offset =
      code_plane_mean(encoders[0].coder, step, aims.means.back().at(0, 0) - middle_of(role));
  std::vector<std::unique_ptr<CoefficientSource>> owned;
  std::vector<CoefficientSource*> sources;
  sources.reserve(encoders.size());
  for (LoneEncoder& encoder : encoders)
    sources.push_back(owned.emplace_back(make_source(aims, encoder.coder)).get());
  if (aims.watcher != nullptr && aims.watcher->stage)
    descent.observer = [&](const MeansStage& stage) {
      aims.watcher->stage(stage, aims.means[stage.depth]);
    };
  return descend(descent, middle_of(role) + offset, sources, coefficients, pool);
}

}  // namespace

MeansCoder::MeansCoder(const Source& source, ThreadPool& pool) : source_(source), pool_(pool) {
  if (source.weights) weights_ = pyramid_of(source.weights->clone(), pool);
  for (const LayerTarget& layer : source.layers) {
    Planes planes;
    for (const Plane& plane : layer.full) planes.push_back(copy_of(plane, pool));
    if (layer.role == Role::chroma) {
      turn_ = best_turn(planes);
      turn_chroma(planes, turn_, pool);
    }
    for (Plane& plane : planes) aims_.emplace_back().means.push_back(std::move(plane));
  }
}

const Planes& MeansCoder::aims_of(std::size_t index, const Descent& descent) {
  KeptAims& kept = aims_[index];
  const DetailTaps taps = detail_taps(descent.mode);
  if (kept.quantiser != descent.settings.quantiser || kept.taps != taps) {
    Plane finest = std::move(kept.means[0]);  // Only the coarser grids lean.
    kept.means.clear();
    kept = {aims_for(std::move(finest), taps, means_steps(descent.size, descent.settings), pool_),
            descent.settings.quantiser, taps};
  }
  return kept.means;
}

CodedMeans MeansCoder::code(const MeansChoice& choice, const MeansWatcher* watcher,
                            const MakeSource& make_source, const FilterSet& filters) {
  const Header& header = source_.header();
  std::vector<LoneEncoder> encoders(means_stream_count(header.size));
  CodedMeans coded;
  MeansSettings settings;
  for (const LayerTarget& layer : source_.layers) {
    const bool is_chroma = layer.role == Role::chroma;
    const Quantiser quantiser = means_quantiser(choice.lambda * choice.coarseness *
                                                (is_chroma ? choice.chroma_coarseness : 1) /
                                                (layer.importance * source_.typical_weight));
    settings =
        code_means_settings(encoders[0].coder, layer.role, settings.quantiser, {quantiser, turn_});
    const auto worth = [&](double price) {
      return static_cast<float>(layer.importance * settings.step() * settings.step() /
                                (kChargedShare * price * choice.lambda));
    };
    Planes guide = is_chroma ? pyramid_of(std::move(coded.planes[0]), pool_) : Planes();
    const Descent descent{header.size, choice.mode, settings, filters.of(layer.role), guide};
    Planes planes;
    std::vector<CoefficientGrid> coefficients;
    while (planes.size() < layer.full.size()) {
      const std::size_t index = coded.planes.size() + planes.size();
      const PlaneAims aims{
          static_cast<int>(index), aims_of(index, descent), weights_, worth(choice.price),
          worth(choice.top_price), choice.top_share,        watcher};
      planes.push_back(
          code_plane(descent, layer.role, aims, make_source, encoders, coefficients, pool_));
    }
    if (is_chroma) {
      coded.planes[0] = base_of(std::move(guide));
      turn_chroma(planes, -turn_, pool_);
    }
    for (Plane& plane : planes) coded.planes.push_back(std::move(plane));
  }
  for (LoneEncoder& encoder : encoders) coded.streams.push_back(std::move(encoder.coder).finish());
  return coded;
}

}  // namespace stipple
