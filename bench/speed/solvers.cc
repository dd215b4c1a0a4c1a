// Multigrid against FED, and the best SIMD target against scalar code, all on one thread.

#include <benchmark/benchmark.h>
#include <hwy/targets.h>

#include <array>

#include "bench/speed/problem.h"
#include "codec/base/simd_targets.h"
#include "codec/pde/blur.h"
#include "codec/pde/fed.h"
#include "codec/pde/laplace.h"
#include "methods/inpaint/diffusion/eed_operator.h"

namespace stipple::bench {
namespace {

constexpr int kSide = 512;

void converge(benchmark::State& state, Mode mode, Solver solver) {
  const Problem problem(kSide, static_cast<double>(state.range(0)) / 1000);
  while (state.KeepRunning()) benchmark::DoNotOptimize(problem.solve({mode, {}, solver}, 1));
}

void densities(benchmark::internal::Benchmark* family) {
  family->ArgName("per_mille")->Arg(5)->Arg(40)->Arg(200)->Arg(500)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(converge, homogeneous_multigrid, Mode::homogeneous, Solver::multigrid)
    ->Apply(densities);
BENCHMARK_CAPTURE(converge, homogeneous_fed, Mode::homogeneous, Solver::fed)->Apply(densities);
BENCHMARK_CAPTURE(converge, biharmonic_multigrid, Mode::biharmonic, Solver::multigrid)
    ->Apply(densities);
BENCHMARK_CAPTURE(converge, biharmonic_fed, Mode::biharmonic, Solver::fed)->Apply(densities);
BENCHMARK_CAPTURE(converge, eed_multigrid, Mode::eed, Solver::multigrid)->Apply(densities);
BENCHMARK_CAPTURE(converge, eed_fed, Mode::eed, Solver::fed)->Apply(densities);

void against_scalar(benchmark::State& state, std::string_view name,
                    const std::function<void()>& work) {
  const std::vector<std::int64_t> targets = simd_targets();  // Best first.
  const auto time_on = [&](std::int64_t target) {
    use_simd_target(target);
    const double seconds = best_time(work);
    use_simd_target(0);
    return seconds;
  };
  while (state.KeepRunning()) {
    const double best = time_on(targets.front());
    const double scalar = time_on(targets.back());
    state.counters = {{"best_ms", 1000 * best}, {"ratio", scalar / best}};
  }
  state.SetLabel(std::string(name) + ", " + hwy::TargetName(targets.front()) + " against " +
                 hwy::TargetName(targets.back()));
}

void simd_kernels(benchmark::State& state) {
  constexpr int kSteps = 10;
  const Problem problem(kSide, 0.04);
  const Size size = problem.image.size();
  ThreadPool pool;
  Planes u;
  u.push_back(problem.image.clone());
  Plane gain(size);
  Plane scratch(size);
  EedOperator eed(size, 1, {});
  eed.steer(u, pool);
  const Laplace laplace(size);
  const Biharmonic biharmonic(size);
  const auto cycle = [&](const Operator& op) {
    op.stable_gain(nullptr, gain, pool);
    fed_cycle(op, {}, gain, kSteps, u[0], scratch, pool);
  };
  const std::array<std::pair<const char*, std::function<void()>>, 5> kernels{{
      {"Laplace", [&] { cycle(laplace); }},
      {"biharmonic", [&] { cycle(biharmonic); }},
      {"3x3 stencil", [&] { cycle(eed.stencil()); }},
      {"blur",
       [&] {
         blur(u[0], std::array{0.6F, 0.19F, 0.01F}, scratch, pool);
       }},
      {"EED tensor", [&] { eed.steer(u, pool); }},
  }};
  const auto& [name, kernel] = kernels.at(state.range(0));
  against_scalar(state, name, kernel);
}
BENCHMARK(simd_kernels)->DenseRange(0, 4)->Iterations(1)->Unit(benchmark::kMillisecond);

void simd_solve(benchmark::State& state) {
  const Problem problem(kSide, 0.04);
  const auto mode = static_cast<Mode>(state.range(0));
  against_scalar(state, name_of(mode),
                 [&] { benchmark::DoNotOptimize(problem.solve({.mode = mode}, 1)); });
}
BENCHMARK(simd_solve)->DenseRange(0, 2)->Iterations(1)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace stipple::bench
