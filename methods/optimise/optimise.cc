#include "stipple/optimise.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "codec/base/checks.h"
#include "codec/base/samples.h"
#include "methods/inpaint/mask.h"
#include "methods/optimise/exchange.h"
#include "methods/optimise/select.h"
#include "methods/optimise/tonal.h"
#include "stipple/error.h"

namespace stipple {
namespace {

/// The best settings that Hoeltgen et al. found for an operator.
struct PaperSettings {
  double p;
  int m;
};

PaperSettings paper_settings(Mode mode) {
  constexpr std::array<PaperSettings, 3> kByMode{{{0.3, 20}, {0.005, 10}, {0.05, 30}}};
  return kByMode.at(static_cast<std::size_t>(mode));
}

void require(bool holds, const std::string& rule) {
  if (!holds) throw Error(ErrorCode::invalid_argument, rule);
}

void check_options(const OptimiseOptions& options) {
  const auto require_share = [](double share, const std::string& name) {
    require(share > 0 && share <= 1, name + " must be above 0 and at most 1");
  };
  require_share(options.density, "the density");
  require_share(options.sparsify.p.value_or(1), "p");
  require_share(options.sparsify.q.value_or(1), "q");
  require_share(options.tonal_tolerance, "the tonal tolerance");
  require(!options.mask || !options.selection, "give a mask or a selection, not both");
  const AnalyticParameters& analytic = options.analytic;
  require(analytic.sigma >= 0 && analytic.sigma <= 100, "the smoothing must be from 0 to 100");
  require(analytic.exponent > 0 && analytic.exponent <= 10,
          "the exponent must be above 0 and at most 10");
  require(options.exchanges.value_or(0) >= 0, "the number of exchanges must not be negative");
  require(options.candidates.value_or(1) >= 1, "there must be at least one candidate");
}

void select_mask(Task& task, const OptimiseOptions& options, Sketch& sketch,
                 const Progress& progress) {
  if (options.mask) {
    return select_known(task, known_pixels(*options.mask, task.size(), false), sketch);
  }
  const std::int64_t count =
      std::max<std::int64_t>(1, std::llround(options.density * static_cast<double>(task.pixels())));
  if (count == task.pixels()) return select_grid(task, 1, sketch);
  switch (options.selection.value_or(Selection::densify)) {
    case Selection::grid:
      return select_grid(task, options.density, sketch);
    case Selection::random:
      return select_random(task, count, sketch);
    case Selection::analytic:
      return select_analytic(task, count, options.analytic, sketch, progress);
    case Selection::sparsify: {
      constexpr double kRemovedInARound = 0.003;  // About a thousand rounds.
      const double p = options.sparsify.p.value_or(paper_settings(task.mode).p);
      const double q = options.sparsify.q.value_or(std::min(1.0, kRemovedInARound / p));
      return sparsify(task, count, p, q, sketch, progress);
    }
    case Selection::densify:
      return densify(task, count, sketch, progress);
  }
  require(false, "there is no such selection");
}

// A round costs in proportion to the samples, and tries a fixed share of the points. So larger
// images get fewer tries a point, down to a floor, to keep the time about the same.
std::int64_t default_exchanges(const Task& task, const Sketch& sketch) {
  constexpr std::int64_t kMost = 150;
  constexpr std::int64_t kFewest = 10;
  constexpr std::int64_t kSamplesForMost = 256 * 256;
  const std::int64_t tries = kMost * kSamplesForMost / (task.pixels() * std::ssize(task.image));
  // Beyond this density a round holds no more edits.
  const std::int64_t crowded = task.pixels() / 25 + 1;
  const std::int64_t points = std::ssize(sketch.points);
  return std::clamp(tries, kFewest, kMost) * std::min({points, task.pixels() - points, crowded});
}

ExchangePlan plan_exchange(const Task& task, const OptimiseOptions& options, const Sketch& sketch) {
  return {options.exchange, options.exchanges.value_or(default_exchanges(task, sketch)),
          options.candidates.value_or(paper_settings(task.mode).m),
          options.exchange == Exchange::guided && options.tonal != Tonal::none};
}

double mean_squared_error(Task& task, const Planes& u) {
  return task.error_of(u) / static_cast<double>(task.pixels() * std::ssize(u));
}

double solve(Task& task, Sketch& sketch, const Progress& progress) {
  task.diffusion->set_mask(sketch.known);
  task.diffusion->solve(sketch.u, progress);
  return mean_squared_error(task, sketch.u);
}

void store(Task& task, Sketch sketch, Optimised& result) {
  const auto [width, height] = task.size();
  result.points = std::ssize(sketch.points);
  result.values = Image::floats(width, height, static_cast<int>(sketch.u.size()));
  keep_known(sketch.known, sketch.u);
  write_samples(sketch.u, result.values, task.pool);
  Planes mask;
  mask.push_back(std::move(sketch.known));
  combine(kWhite, mask, 0, mask, mask, task.pool);
  result.mask = Image::integers(width, height, 1);
  write_samples(mask, result.mask, task.pool);
}

}  // namespace

Optimised optimise(const Image& image, const OptimiseOptions& options, const Runtime& runtime) {
  check_image(image, runtime);
  if (options.mask) check_image(*options.mask, runtime);
  check_options(options);
  ThreadPool pool(runtime.threads);
  Task task(to_planes(image, pool), {options.mode, options.eed}, options.seed, pool);
  Plane everywhere(task.size());
  everywhere.fill(1);
  keep_known(everywhere, task.image);

  double reported = 0;
  // The bar never runs backwards, whatever a stage estimates.
  const auto stage = [&](double from, double to) -> Progress {
    return [&, from, to](double done) {
      reported = std::max(reported, from + (to - from) * std::min(done, 1.0));
      report_progress(runtime, reported);
    };
  };
  const bool exchanges =
      options.exchanges ? *options.exchanges > 0 : !options.selection && !options.mask;
  const double selected = exchanges ? 0.05 : 0.5;
  const double exchanged = exchanges ? 0.95 : selected;

  Optimised result;
  Sketch sketch(task);
  select_mask(task, options, sketch, stage(0, selected));
  result.mse_selected = result.mse_exchanged = solve(task, sketch, stage(selected, selected));
  if (exchanges) {
    const ExchangeCounts counts = exchange_points(task, plan_exchange(task, options, sketch),
                                                  sketch, stage(selected, exchanged));
    result.exchanges_tried = counts.tried;
    result.exchanges_kept = counts.kept;
    result.mse_exchanged = solve(task, sketch, stage(exchanged, exchanged));
  }
  result.tonal_steps =
      optimise_values(task, sketch, options.tonal, options.tonal_tolerance, stage(exchanged, 1));
  store(task, std::move(sketch), result);

  // What is reported is what a user of the two files gets.
  InpaintOptions inpainting;
  inpainting.mode = options.mode;
  inpainting.eed = options.eed;
  result.reconstruction =
      inpaint(result.values, result.mask, inpainting, {runtime.threads, runtime.max_pixels});
  result.mse = mean_squared_error(task, to_planes(result.reconstruction, pool));
  report_progress(runtime, 1);
  return result;
}

}  // namespace stipple
