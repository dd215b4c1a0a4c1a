// The range coder, and the steps of the encoder's searches, on one thread.

#include <benchmark/benchmark.h>

#include "bench/speed/problem.h"
#include "encoder/means/coder.h"
#include "encoder/points/quantise.h"
#include "encoder/points/sweep.h"
#include "format/entropy/logistic.h"

namespace stipple::bench {
namespace {

constexpr int kCodedBits = 1 << 18;

// The same bits at the same chances each time: given, or learned from two contexts.
template <class Coder>
int code_test_bits(Coder& coder, bool is_adaptive) {
  LogisticModel model(std::array<std::int16_t, 32>{}, kCertain);
  Random random(1);
  int ones = 0;
  for (int i = 0; i < kCodedBits; ++i) {
    const int context = i % 16;
    const Probability one = (1 + context) * kCertain / 32;
    const bool bit = random.below(kCertain) < one;
    ones += static_cast<int>(is_adaptive
                                 ? model.code(coder, bit, 0, std::array{context, 16 + ones % 16})
                                 : coder.code(bit, one));
  }
  return ones;
}

void range_encode(benchmark::State& state) {
  while (state.KeepRunningBatch(kCodedBits)) {
    RangeEncoder encoder;
    benchmark::DoNotOptimize(code_test_bits(encoder, state.range(0) != 0));
  }
}
BENCHMARK(range_encode)->ArgName("adaptive")->DenseRange(0, 1);

void range_decode(benchmark::State& state) {
  RangeEncoder encoder;
  const int ones = code_test_bits(encoder, state.range(0) != 0);
  const std::vector<std::uint8_t> bytes = std::move(encoder).finish();
  while (state.KeepRunningBatch(kCodedBits)) {
    RangeDecoder decoder(bytes);
    if (code_test_bits(decoder, state.range(0) != 0) != ones) state.SkipWithError("wrong bits");
  }
}
BENCHMARK(range_decode)->ArgName("adaptive")->DenseRange(0, 1);

constexpr int kSearchSide = 256;
constexpr double kSearchLambda = 50;

Source drawn_source() {
  Planes planes;
  planes.push_back(Problem(kSearchSide, 0).image);
  return {{{.size = planes[0].size(), .mode = Mode::eed}}, layers_of(std::move(planes))};
}

// One sweep over a grid of points, for each point.
void point_moves(benchmark::State& state, SweepPlan plan) {
  const Source source = drawn_source();
  Layer grid;
  grid.settings.quantiser.fineness = 4 * Quantiser::kPerOctave;
  grid.settings.contrast = 5;
  for (int y = 2; y < kSearchSide; y += 5) {
    for (int x = 2; x < kSearchSide; x += 5)
      grid.points.push_back(
          {x, y, {nearest_level(source.layers[0].full[0].at(x, y), grid.settings)}});
  }
  plan.lambda = kSearchLambda;
  ThreadPool pool;
  Random random(1);
  while (state.KeepRunningBatch(std::ssize(grid.points))) {
    PointCode code{{source.header()}, {grid}};
    sweep(source, plan, code, random, pool);
  }
}

SweepPlan round_of(MoveMix mix) { return {.rounds = 1, .round = {mix, 4, 2}}; }

BENCHMARK_CAPTURE(point_moves, remove, round_of({.remove = 1}));
BENCHMARK_CAPTURE(point_moves, merge, round_of({.merge = 1}));
BENCHMARK_CAPTURE(point_moves, add, round_of({.add = 1}));
BENCHMARK_CAPTURE(point_moves, shift, round_of({.shift = 1}));
BENCHMARK_CAPTURE(point_moves, retone, round_of({.retone = 1}));
BENCHMARK_CAPTURE(point_moves, refit, SweepPlan{.refits = 1, .round = {}});

// One choice of every coefficient, for each pixel.
void means_pass(benchmark::State& state) {
  const Source source = drawn_source();
  ThreadPool pool;
  MeansCoder coder(source, pool);
  while (state.KeepRunningBatch(std::int64_t{kSearchSide} * kSearchSide))
    benchmark::DoNotOptimize(coder.code({.lambda = kSearchLambda}));
}
BENCHMARK(means_pass);

}  // namespace
}  // namespace stipple::bench
