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
constexpr double kStepFactor = 12;
constexpr double kChromaStepFactor = 12;
constexpr double kStepPower = 0.5;
constexpr double kDensityPower = 0.5;
constexpr double kSitesPerDetail = 4;
constexpr double kChromaSitesPerDetail = 6;
constexpr double kContrast = 3;
constexpr double kChromaContrast = 3;
constexpr double kContrastPower = 0.7;
constexpr int kRelease = 2;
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

// The quantiser and contrast for a layer that stores this share of its pixels. A point's value
// governs an area that grows as the density falls, and so needs finer steps.
LayerSettings tuned(const Header& header, LayerSettings settings, double lambda, double density) {
  const bool is_chroma = settings.role == Role::chroma;
  const double step = (is_chroma ? kChromaStepFactor : kStepFactor) *
                      portable::pow(lambda / 128, kStepPower) *
                      portable::pow(density * 32, kDensityPower);
  settings.quantiser.fineness =
      std::min(quantiser_for(step).fineness, exact_quantiser(header, settings.role).fineness);
  const double contrast =
      (is_chroma ? kChromaContrast : kContrast) * portable::pow(step / 12, kContrastPower);
  settings.contrast = static_cast<int>(
      std::clamp(2.5 + 2 * portable::log2(contrast), 0.0, LayerSettings::kContrasts - 1.0));
  return settings;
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
  settings.lattice.index = static_cast<int>(std::clamp(
      -0.75 * portable::log2(
                  density *
                  (target.role == Role::chroma ? 1 / kChromaSitesPerDetail : 1 / kSitesPerDetail) *
                  16) +
          0.6,
      0.0, 4.0));
  settings = tuned(header, settings, lambda, std::min(density / 2, 1.0));
  settings.release = density < 0.5 ? kRelease : 0;
  layer.points = details.points(kSeedShare * kDetailPerLambda * lambda, settings.lattice);
  sample(target.planes(settings), layer);
  return layer;
}

}  // namespace

double exact_lambda(const Header& header) {
  // A uniform quantiser's error, step² / 12, falls by ln(4) of itself for each bit.
  const double step = exact_quantiser(header, Role::luma).step();
  return step * step / 8;
}

double bounded_lambda(double lambda) { return std::clamp(lambda, 1e-9, 1e15); }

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
  Draft draft{empty_code(source), exact_lambda(source.header)};
  for (std::size_t i = 0; i < source.layers.size(); ++i) {
    Layer& layer = draft.code.layers[i];
    layer.settings.quantiser = exact_quantiser(source.header, layer.settings.role);
    for (int y = 0; y < source.header.size.height; ++y) {
      for (int x = 0; x < source.header.size.width; ++x) layer.points.push_back({x, y});
    }
    sample(source.layers[i].full, layer);
  }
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
    const LayerSettings wanted =
        tuned(source.header, layer.settings, draft.lambda / source.layers[i].weight(layer.settings),
              density);
    // New levels undo the fit to the old ones, which a small correction does not repay.
    if (std::abs(wanted.quantiser.fineness - layer.settings.quantiser.fineness) <= 1) continue;
    requantise(layer, wanted.quantiser);
    layer.settings.contrast = wanted.contrast;
  }
}

}  // namespace stipple
