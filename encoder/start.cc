#include "encoder/start.h"

#include <algorithm>

#include "encoder/detail_map.h"
#include "encoder/portable_math.h"
#include "encoder/quantise.h"
#include "encoder/settings.h"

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

// With every pixel stored, the error step² / 12 falls by ln(4) of itself for each bit.
double lambda_for(Quantiser quantiser) { return quantiser.step() * quantiser.step() / 8; }

Code full_code(const Source& source, Quantiser quantiser) {
  Code code = empty_code(source);
  for (std::size_t i = 0; i < source.layers.size(); ++i) {
    Layer& layer = code.layers[i];
    layer.settings.quantiser.fineness =
        std::min(quantiser.fineness, exact_quantiser(source.header, layer.settings.role).fineness);
    for (int y = 0; y < source.header.size.height; ++y) {
      for (int x = 0; x < source.header.size.width; ++x) layer.points.push_back({x, y});
    }
    sample(source.layers[i].full, layer);
  }
  return code;
}

double predict_lambda(const Source& source, const std::vector<DetailMap>& details,
                      const Goal& goal) {
  if (goal.fixed_lambda()) return *goal.fixed_lambda();
  constexpr double kHeaderBytes = 12;
  double low = -20;  // Bisects log2 of lambda.
  double high = 24;
  while (high - low > 0.01) {
    const double middle = (low + high) / 2;
    double bytes = kHeaderBytes;
    double error = 0;
    for (std::size_t i = 0; i < details.size(); ++i) {
      const float importance = source.layers[i].importance;
      const auto forecast =
          details[i].forecast(kBitsPerDetail * portable::exp2(middle) / importance);
      bytes += forecast.points * kBitsPerDetail / 8;
      error += forecast.squared_error * kErrorLeft * importance;
    }
    (goal.surplus(bytes, error / static_cast<double>(source.header.size.area())) > 0 ? low : high) =
        middle;
  }
  return portable::exp2(high);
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
  return lambda_for(exact_quantiser(header, Role::luma));
}

double bounded_lambda(double lambda) { return std::clamp(lambda, 1e-9, 1e15); }

Draft first_draft(const Source& source, const Goal& goal, Lattices lattices, ThreadPool& pool) {
  std::vector<DetailMap> details;
  for (const LayerTarget& target : source.layers) details.emplace_back(target.full, pool);
  Draft draft{{source.header, {}}, predict_lambda(source, details, goal)};
  for (std::size_t i = 0; i < details.size(); ++i) {
    draft.code.layers.push_back(first_layer(source.header, source.layers[i], std::move(details[i]),
                                            draft.lambda, lattices, pool));
  }
  return draft;
}

Draft full_draft(const Source& source, const Goal& goal, ThreadPool& pool) {
  int fine = exact_quantiser(source.header, Role::luma).fineness;
  // Exact samples can be the cheapest of all, where rounding would spoil a regular pattern.
  const bool exact_fits = goal.max_bytes() && goal.judge(full_code(source, {fine}), pool).allowed;
  int coarse = exact_fits ? fine : 0;
  while (coarse < fine) {
    const Quantiser middle{(coarse + fine) / 2};
    const bool is_enough = goal.fixed_lambda()
                               ? lambda_for(middle) <= *goal.fixed_lambda()
                               : goal.judge(full_code(source, middle), pool).surplus > 0;
    if (is_enough) {
      fine = middle.fineness;
    } else {
      coarse = middle.fineness + 1;
    }
  }
  return {full_code(source, {fine}), lambda_for({fine})};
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
