#include "encoder/points/start.h"

#include <algorithm>

#include "codec/base/portable_math.h"
#include "encoder/points/detail_map.h"
#include "encoder/points/quantise.h"
#include "encoder/points/settings.h"
#include "encoder/rate/bisect.h"
#include "format/edges/tile.h"
#include "format/holes/holes.h"
#include "format/metadata/metadata_syntax.h"

namespace stipple {
namespace {

// How a DetailMap foretells the search: a detail pays for its bits once its squared error is this
// many lambdas, and the search leaves this share of the error of the rest.
constexpr double kBitsPerDetail = 4;
constexpr double kErrorLeft = 0.7;
// Sparsification starts from all details that reach this share of that threshold.
constexpr double kSeedShare = 0.4;

void sample(const Planes& planes, Layer& layer) {
  for (Point& point : layer.points) {
    for (std::size_t plane = 0; plane < planes.size(); ++plane) {
      point.level[plane] = nearest_level(planes[plane].at(point.x, point.y), layer.settings);
    }
  }
}

double predict_lambda(const Source& source, const std::vector<DetailMap>& details,
                      const Goal& goal) {
  if (goal.fixed_lambda()) return *goal.fixed_lambda();
  constexpr double kHeaderBytes = 12;
  const auto skeleton_bytes = static_cast<double>(byte_count(source.skeleton[kEdgesPart]) +
                                                  byte_count(source.skeleton[kHolesPart]) +
                                                  byte_count(source.skeleton[kMetadataPart]));
  const auto surplus = [&](double log_lambda) {
    double bytes = kHeaderBytes + skeleton_bytes;
    double error = 0;
    for (std::size_t i = 0; i < details.size(); ++i) {
      const float importance = source.layers[i].importance;
      const auto forecast =
          details[i].forecast(kBitsPerDetail * portable::exp2(log_lambda) / importance);
      bytes += forecast.points * kBitsPerDetail / 8;
      error += forecast.squared_error * kErrorLeft * importance;
    }
    return goal.surplus(bytes, error / static_cast<double>(source.header().size.area()));
  };
  constexpr Interval kLogLambdas{-20, 24};
  constexpr double kFineEnough = 0.01;
  return portable::exp2(bisect(kLogLambdas, kFineEnough, surplus).high);
}

Layer first_layer(const Header& header, const LayerTarget& target, DetailMap details, double lambda,
                  Lattices lattices, ThreadPool& pool) {
  Layer layer;
  LayerSettings& settings = layer.settings;
  settings.halved = should_halve(target.role, lambda);
  if (settings.halved) details = DetailMap(target.halved, pool);
  lambda /= target.weight(settings);
  const double threshold = kBitsPerDetail * lambda;
  const double density = (details.forecast(threshold).points + 1) /
                         static_cast<double>(settings.grid(header.size).area());
  settings = first_settings(header, target.role, settings.halved, lambda, density);
  if (lattices == Lattices::finer) settings.lattice.index /= 2;
  layer.points = details.points(kSeedShare * threshold, settings.lattice);
  sample(target.planes(settings), layer);
  return layer;
}

}  // namespace

double exact_lambda(const Header& header) {
  // With every pixel stored, the error step² / 12 falls by ln(4) of itself for each bit.
  const float step = exact_quantiser(header, Role::luma).step();
  return step * step / 8;
}

double bounded_lambda(double lambda) { return std::clamp(lambda, 1e-9, 1e15); }

Draft first_draft(const Source& source, const Goal& goal, Lattices lattices, ThreadPool& pool) {
  std::vector<DetailMap> details;
  for (const LayerTarget& target : source.layers) details.emplace_back(target.full, pool);
  Draft draft{{source.skeleton}, predict_lambda(source, details, goal)};
  for (std::size_t i = 0; i < details.size(); ++i) {
    draft.code.layers.push_back(first_layer(source.header(), source.layers[i],
                                            std::move(details[i]), draft.lambda, lattices, pool));
  }
  return draft;
}

void retune(const Source& source, Draft& draft) {
  for (std::size_t i = 0; i < source.layers.size(); ++i) {
    Layer& layer = draft.code.layers[i];
    const double density = static_cast<double>(layer.points.size() + 1) /
                           static_cast<double>(layer.settings.grid(source.header().size).area());
    const LayerSettings wanted =
        tuned(source.header(), layer.settings,
              draft.lambda / source.layers[i].weight(layer.settings), density);
    // New levels undo the fit to the old ones, which a small correction does not repay.
    if (std::abs(wanted.quantiser.fineness - layer.settings.quantiser.fineness) <= 1) continue;
    requantise(layer, wanted.quantiser);
    layer.settings.contrast = wanted.contrast;
  }
}

}  // namespace stipple
