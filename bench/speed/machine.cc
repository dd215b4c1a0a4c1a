#include "bench/speed/machine.h"

#include <benchmark/benchmark.h>

#include "bench/speed/problem.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/speed/machine.cc"
#include <hwy/foreach_target.h>

#include "codec/network/network-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

constexpr int kChains = 12;  // Independent ones, enough to fill every port.
constexpr int kChainLength = 1 << 20;

// These three return the work done.
double stream_through(const Plane& from, Plane& to) {
  for (int y = 0; y < to.height(); ++y) {
    for (int x = 0; x < to.width(); x += lanes())
      store(load(from.row(y) + x) + load(to.row(y) + x), to.row(y) + x);
  }
  return 3.0 * sizeof(float) * static_cast<double>(to.size().area());
}

double multiply_and_add(float* seeds) {
  std::array<Floats, kChains> chains;
  for (int i = 0; i < kChains; ++i) chains[i] = load(seeds + i);
  const Floats one = load(seeds);
  for (int step = 0; step < kChainLength; ++step) {
    STIPPLE_UNROLL(12)
    for (int i = 0; i < kChains; ++i) chains[i] = i % 2 == 0 ? chains[i] * one : chains[i] + one;
  }
  for (int i = 0; i < kChains; ++i) store(chains[i], seeds + kMaxLanes + i);
  return 1.0 * kChains * kChainLength * lanes();
}

double add_products(float* seeds) {
  std::array<Words, kChains> chains;
  for (int i = 0; i < kChains; ++i) chains[i] = hn::BitCast(WordTag(), load(seeds + i));
  const Words weights = chains[0];
  for (int step = 0; step < kChainLength; ++step) {
    STIPPLE_UNROLL(12)
    for (Words& chain : chains) chain = add_pair_products(weights, chain, weights);
  }
  for (int i = 0; i < kChains; ++i)
    store(hn::BitCast(FloatTag(), chains[i]), seeds + kMaxLanes + i);
  return 4.0 * kChains * kChainLength * lanes();
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

double per_second(const std::function<double()>& work) {
  double done = 0;
  const double seconds = bench::best_time([&] { done = work(); });
  return done / seconds;
}

bench::Peaks measure_peaks() {
  Planes planes = make_planes({8192, 4096}, 2);
  for (Plane& plane : planes) plane.fill(1);
  float* seeds = planes[0].row(0);
  return {per_second([&] { return STIPPLE_DISPATCH(stream_through)(planes[0], planes[1]); }),
          per_second([&] { return STIPPLE_DISPATCH(multiply_and_add)(seeds); }),
          per_second([&] { return STIPPLE_DISPATCH(add_products)(planes[1].row(0)); })};
}

}  // namespace

const bench::Peaks& bench::machine_peaks() {
  static const Peaks kPeaks = measure_peaks();
  return kPeaks;
}

}  // namespace stipple
#endif
