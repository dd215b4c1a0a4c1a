#include "methods/inpaint/wavelet/momentum.h"

#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/inpaint/wavelet/momentum.cc"
#include <hwy/foreach_target.h>

#include "codec/base/region-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// Returns the step's products with itself and with the whole move.
std::array<double, 2> advance_strip(const Strip& strip, const Plane& unknown, const Plane& stepped,
                                    float momentum, Plane& iterate, Plane& probe) {
  StripSum squares;
  StripSum agreement;
  for_vectors(strip, probe.stride(), [&](std::ptrdiff_t at) HWY_ATTR {
    const Floats from = load(probe.row(0) + at);
    const Floats free = load(unknown.row(0) + at);
    const Floats step = free * (load(stepped.row(0) + at) - from);
    const Floats next = from + step;
    const Floats move = free * (next - load(iterate.row(0) + at));
    store(next, iterate.row(0) + at);
    store(next + splat(momentum) * move, probe.row(0) + at);
    squares.add(at, step * step);
    agreement.add(at, step * move);
  });
  return {squares.total(), agreement.total()};
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

Momentum::Momentum(const Plane& start, const Plane& unknown, const Region& region)
    : unknown_(unknown), region_(region), iterate_(start.clone()) {}

double Momentum::advance(const Plane& stepped, Plane& probe, ThreadPool& pool) {
  const auto steps = static_cast<float>(steps_since_restart_);
  const float momentum = steps / (steps + 3);
  std::vector<std::array<double, 2>> sums(region_.strips().size());
  region_.for_each(pool, [&](const Strip& strip) {
    sums[region_.index_of(strip)] =
        STIPPLE_DISPATCH(advance_strip)(strip, unknown_, stepped, momentum, iterate_, probe);
  });
  double squares = 0;
  double agreement = 0;
  for (const auto& [strip_squares, strip_agreement] : sums) {
    squares += strip_squares;
    agreement += strip_agreement;
  }
  steps_since_restart_ = agreement < 0 ? 0 : steps_since_restart_ + 1;
  return squares;
}

}  // namespace stipple
#endif
