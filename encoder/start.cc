#include "encoder/start.h"

#include <algorithm>
#include <cmath>

#include "codec/samples.h"
#include "encoder/detail_map.h"
#include "encoder/portable_math.h"
#include "encoder/quantise.h"

namespace stipple {
namespace {

constexpr double kDetailPerLambda = 4;
constexpr double kBitsPerDetail = 4;
constexpr double kErrorPerDetail = 0.7;
constexpr double kSeedShare = 0.4;
constexpr double kStepFactor = 7;
constexpr double kChromaStepFactor = 6;
constexpr double kStepPower = 0.5;
constexpr double kSitesPerDetail = 6;
constexpr int kContrast = 4;
constexpr int kChromaContrast = 4;
constexpr int kRelease = 2;
constexpr int kLattice = -1;
constexpr double kHalveAbove = 3;

Quantiser quantiser_for(double step) {
  const double fineness = Quantiser::kPerOctave * portable::log2(Quantiser{}.step() / step);
  return {static_cast<int>(std::clamp(std::round(fineness), 0.0, double{Quantiser::kFinest}))};
}

// Half a step in each plane must add up to less than half a unit in each sample.
Quantiser exact_quantiser(const Header& header, Role role) {
  if (header.is_float) return {Quantiser::kFinest};
  const bool is_mixed = header.channels >= 3 && role != Role::alpha;
  const float largest = kWhite / static_cast<float>(header.max_value) * (is_mixed ? 1.0F / 3 : 1);
  // With 8-bit grey the levels are the samples; otherwise float rounding needs some room.
  const float room = header.max_value == 255 && !is_mixed ? 1 : 0.95F;
  Quantiser quantiser;
  while (quantiser.fineness < Quantiser::kFinest && quantiser.step() > largest * room)
    ++quantiser.fineness;
  return quantiser;
}

Quantiser quantiser_at(const Header& header, Role role, double lambda, double density) {
  const double step = (role == Role::chroma ? kChromaStepFactor : kStepFactor) * 1.6 *
                      portable::pow(lambda * density / 2.56, kStepPower);
  return {std::min(quantiser_for(step).fineness, exact_quantiser(header, role).fineness)};
}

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
  double low = -20;  // log2 of lambda.
  double high = 24;
  for (int round = 0; round < 16; ++round) {
    const double middle = (low + high) / 2;
    double bytes = 12;
    double error = 0;
    for (std::size_t i = 0; i < details.size(); ++i) {
      const float importance = source.layers[i].importance;
      const auto forecast =
          details[i].forecast(kDetailPerLambda * portable::exp2(middle) / importance);
      bytes += forecast.points * kBitsPerDetail / 8;
      error += forecast.squared_error * kErrorPerDetail * importance;
    }
    (goal.surplus(bytes, error / static_cast<double>(source.header.size.area())) > 0 ? low : high) =
        middle;
  }
  return portable::exp2(high);
}

Layer first_layer(const Header& header, const LayerTarget& target, const DetailMap& full_details,
                  double lambda, ThreadPool& pool) {
  Layer layer;
  LayerSettings& settings = layer.settings;
  settings.role = target.role;
  settings.halved = target.role == Role::chroma && lambda > kHalveAbove;
  const std::optional<DetailMap> halved_details =
      settings.halved ? std::optional(DetailMap(target.halved, pool)) : std::nullopt;
  const DetailMap& details = halved_details ? *halved_details : full_details;
  lambda /= target.weight(settings);

  const double density = (details.forecast(kDetailPerLambda * lambda).points + 1) /
                         static_cast<double>(settings.grid(header.size).area());
  settings.lattice.index =
      static_cast<int>(std::clamp(-portable::log2(density * kSitesPerDetail), 0.0, 4.0));
  if (kLattice >= 0) settings.lattice.index = kLattice;
  settings.quantiser = quantiser_at(header, target.role, lambda, std::min(density / 2, 1.0));
  settings.contrast = target.role == Role::chroma ? kChromaContrast : kContrast;
  settings.release = density < 0.5 ? kRelease : 0;
  layer.points = details.points(kSeedShare * kDetailPerLambda * lambda, settings.lattice);
  sample(target.planes(settings), layer);
  return layer;
}

}  // namespace

Draft first_draft(const Source& source, const Goal& goal, ThreadPool& pool) {
  std::vector<DetailMap> details;
  for (const LayerTarget& target : source.layers) details.emplace_back(target.full, pool);
  Draft draft{{source.header, {}}, predict_lambda(source, details, goal)};
  for (std::size_t i = 0; i < details.size(); ++i) {
    draft.code.layers.push_back(
        first_layer(source.header, source.layers[i], details[i], draft.lambda, pool));
  }
  return draft;
}

Draft full_draft(const Source& source) {
  Draft draft{empty_code(source)};
  for (std::size_t i = 0; i < source.layers.size(); ++i) {
    Layer& layer = draft.code.layers[i];
    layer.settings.quantiser = exact_quantiser(source.header, layer.settings.role);
    for (int y = 0; y < source.header.size.height; ++y) {
      for (int x = 0; x < source.header.size.width; ++x) layer.points.push_back({x, y});
    }
    sample(source.layers[i].full, layer);
  }
  const double step = draft.code.layers[0].settings.quantiser.step();
  draft.lambda = step * step / 8;
  return draft;
}

Code empty_code(const Source& source) {
  Code code{source.header, {}};
  for (const LayerTarget& target : source.layers)
    code.layers.emplace_back().settings.role = target.role;
  return code;
}

void retune(const Source& source, Draft& draft) {
  for (std::size_t i = 0; i < source.layers.size(); ++i) {
    Layer& layer = draft.code.layers[i];
    const double density = static_cast<double>(layer.points.size() + 1) /
                           static_cast<double>(layer.settings.grid(source.header.size).area());
    const Quantiser wanted =
        quantiser_at(source.header, layer.settings.role,
                     draft.lambda / source.layers[i].weight(layer.settings), density);
    // New levels undo the fit to the old ones, which a small correction does not repay.
    if (std::abs(wanted.fineness - layer.settings.quantiser.fineness) > 1)
      requantise(layer, wanted);
  }
}

}  // namespace stipple
