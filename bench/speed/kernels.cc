// Each kernel on one thread and on planes larger than the caches, as shares of the machine's
// bandwidth and arithmetic peak. Bytes count each plane that is read or written once.

#include <benchmark/benchmark.h>

#include "bench/speed/machine.h"
#include "bench/speed/problem.h"
#include "codec/base/colour.h"
#include "codec/pde/blur.h"
#include "codec/pde/fed.h"
#include "codec/pde/laplace.h"
#include "decoder/means/forecast.h"
#include "decoder/means/loop_filter.h"
#include "decoder/means/rows.h"
#include "methods/inpaint/diffusion/eed_operator.h"

namespace stipple::bench {
namespace {

constexpr int kKernelSide = 4096;
constexpr Size kKernelSize{kKernelSide, kKernelSide};

struct Work {
  double bytes = 0;
  double float_operations = 0;
  double integer_operations = 0;
};

void against_peaks(benchmark::State& state, double items, Work each,
                   const std::function<void()>& kernel) {
  const Peaks& peaks = machine_peaks();
  kernel();
  while (state.KeepRunning()) kernel();
  const auto rate = [&](double amount) {
    return benchmark::Counter(items * amount, benchmark::Counter::kIsIterationInvariantRate);
  };
  state.counters = {{"items", rate(1)},
                    {"of_bandwidth", rate(each.bytes / peaks.bytes)},
                    {"of_arithmetic", rate(each.float_operations / peaks.float_operations +
                                           each.integer_operations / peaks.integer_operations)}};
}

Planes drawn_planes(int count) {
  static const Problem kProblem(kKernelSide, 0);
  Planes planes;
  while (std::ssize(planes) < count) planes.push_back(kProblem.image.clone());
  return planes;
}

constexpr auto kKernelPixels = static_cast<double>(kKernelSide) * kKernelSide;

void peaks(benchmark::State& state) {
  while (state.KeepRunning()) {
    state.counters = {{"bytes", machine_peaks().bytes},
                      {"float", machine_peaks().float_operations},
                      {"integer", machine_peaks().integer_operations}};
  }
}
BENCHMARK(peaks)->Iterations(1);

void fed_steps(benchmark::State& state, const Operator& op, Work each) {
  constexpr int kSteps = 4;
  ThreadPool pool;
  Planes planes = drawn_planes(3);
  op.stable_gain(nullptr, planes[1], pool);
  against_peaks(state, kSteps * kKernelPixels, each,
                [&] { fed_cycle(op, {}, planes[1], kSteps, planes[0], planes[2], pool); });
}

void kernel_laplace(benchmark::State& state) { fed_steps(state, Laplace(kKernelSize), {16, 10}); }
BENCHMARK(kernel_laplace);

void kernel_biharmonic(benchmark::State& state) {
  fed_steps(state, Biharmonic(kKernelSize), {16, 15});
}
BENCHMARK(kernel_biharmonic);

void kernel_eed_stencil(benchmark::State& state) {
  ThreadPool pool;
  EedOperator eed(kKernelSize, 1, {});
  eed.steer(drawn_planes(1), pool);
  fed_steps(state, eed.stencil(), {32, 28});
}
BENCHMARK(kernel_eed_stencil);

void kernel_blur(benchmark::State& state) {
  ThreadPool pool;
  Planes planes = drawn_planes(2);
  against_peaks(state, kKernelPixels, {8, 14}, [&] {
    blur(planes[0], std::array{0.6F, 0.19F, 0.01F}, planes[1], pool);
  });
}
BENCHMARK(kernel_blur);

void kernel_colour(benchmark::State& state) {
  ThreadPool pool;
  Planes planes = drawn_planes(3);
  against_peaks(state, 2 * kKernelPixels, {24, 8}, [&] {
    rgb_to_opponent(planes, pool);
    opponent_to_rgb(planes, pool);
  });
}
BENCHMARK(kernel_colour);

// Every cell of the drawn picture is active at this step.
MeansStage active_stage(ThreadPool& pool) {
  MeansStage stage;
  stage.size = kKernelSize;
  stage.pixels = std::move(drawn_planes(1)[0]);
  mirror_border(stage.pixels);
  stage.means = means_of(stage.pixels, pool);
  stage.coefficients = CoefficientGrid(stage.means.size());
  return stage;
}

void kernel_guess(benchmark::State& state) {
  ThreadPool pool;
  MeansStage stage = active_stage(pool);
  against_peaks(state, kKernelPixels, {5, 7}, [&] {
    for (int y = 0; y < stage.means.height(); ++y)
      diffuse_row(stage.means, y, {0.17F, -0.02F}, stage.pixels);
  });
}
BENCHMARK(kernel_guess);

constexpr double operations_of(NetworkShape shape) {
  return 2.0 *
         (shape.inputs * shape.first + shape.first * shape.second + shape.second * shape.outputs);
}

void kernel_loop_filter(benchmark::State& state) {
  ThreadPool pool;
  MeansStage stage = active_stage(pool);
  // Zero weights take as long, and leave the picture active.
  const LoopFilterNetwork network{};
  against_peaks(state, kKernelPixels, {10, 40, operations_of(kLoopFilterShape) / 4},
                [&] { LoopFilter(stage, network).finish(pool); });
}
BENCHMARK(kernel_loop_filter);

void kernel_forecast(benchmark::State& state) {
  const DetailNetwork& network = trained_filters().plain.detail;
  const DetailInputs inputs;
  DetailOutputs outputs{};
  against_peaks(state, 1, {0, kDetailShape.inputs, operations_of(kDetailShape)},
                [&] { forecast_details(network, inputs, outputs); });
}
BENCHMARK(kernel_forecast);

}  // namespace
}  // namespace stipple::bench
