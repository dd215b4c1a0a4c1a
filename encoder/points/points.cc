#include "encoder/points/points.h"

#include "codec/base/plane_math.h"
#include "codec/pde/transfer.h"
#include "decoder/points/points.h"
#include "encoder/points/search.h"
#include "format/container/file.h"

namespace stipple {
namespace {

// Least squares by a few rounds of averaging what interpolation still misses.
Plane halve(const Plane& full, ThreadPool& pool) {
  constexpr int kRounds = 4;
  constexpr float kOverRelaxation = 1.6F;
  Plane halved = reduce(full, pool);
  Plane missing(full.size());
  for (int round = 0; round < kRounds; ++round) {
    prolong(halved, missing, pool);
    combine(1, full, -1, missing, missing, pool);
    combine(1, halved, kOverRelaxation, reduce(missing, pool), halved, pool);
  }
  return halved;
}

Source source_for_points(const EncodeJob& job) {
  Source source{job.source.skeleton, layers_of(job.source.planes())};
  source.skeleton.header.mode = job.options.mode.value_or(Mode::eed);
  if (job.source.weights) source.weights = job.source.weights->clone();
  for (LayerTarget& layer : source.layers) {
    if (layer.role != Role::chroma) continue;
    for (const Plane& plane : layer.full) layer.halved.push_back(halve(plane, job.pool));
  }
  return source;
}

}  // namespace

Code encode_points(const EncodeJob& job) {
  const Source source = source_for_points(job);
  Search search(job.with(source));
  const auto run = [&](Draft& draft) {
    search.sparsify(draft);
    search.exchange(draft);
    search.land(draft);
  };
  Draft draft = first_draft(source, job.goal, Lattices::predicted, job.pool);
  const double predicted_lambda = draft.lambda;
  run(draft);
  // Bits become nearly worthless when the error lies where a lattice has no sites.
  constexpr double kCollapse = 6;
  const bool has_finer = std::ranges::any_of(
      draft.code.layers, [](const Layer& layer) { return layer.settings.lattice.index > 0; });
  if (!has_finer || draft.lambda * kCollapse > predicted_lambda)
    return draft.code.written(job.pool);
  Draft finer = first_draft(source, job.goal, Lattices::finer, job.pool);
  run(finer);
  const auto rank = [&](const PointCode& points) {
    const double error =
        weighted_error(source, inpaint_layers(points.header(), points.layers, job.pool), job.pool);
    const Code code = points.written(job.pool);
    const auto bytes = static_cast<double>(write_code(code).size());
    return std::pair(!job.goal.judge(code, job.pool).allowed, job.goal.max_bytes() ? error : bytes);
  };
  return (rank(finer.code) < rank(draft.code) ? finer.code : draft.code).written(job.pool);
}

}  // namespace stipple
