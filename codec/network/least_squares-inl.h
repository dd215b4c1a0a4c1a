// Predicts and learns with LeastSquares.

#if defined(STIPPLE_LEAST_SQUARES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_LEAST_SQUARES_INL_H
#undef STIPPLE_LEAST_SQUARES_INL_H
#else
#define STIPPLE_LEAST_SQUARES_INL_H
#endif

#include <algorithm>

#include "codec/base/simd-inl.h"
#include "codec/base/unroll.h"
#include "codec/network/least_squares.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

using GroupTag = hn::CappedTag<float, LeastSquares::kGroup>;
inline constexpr int kGroupLanes = static_cast<int>(hn::MaxLanes(GroupTag()));

/// In the same order on every target. The count is a multiple of a group.
HWY_INLINE float sum_of_products(const float* a, const float* b, int count) {
  const GroupTag tag;
  std::array<float, LeastSquares::kGroup> sums;  // NOLINT(*-member-init): written next.
  for (int lane = 0; lane < LeastSquares::kGroup; lane += kGroupLanes) {
    auto sum = hn::Zero(tag);
    for (int i = lane; i < count; i += LeastSquares::kGroup)
      sum = sum + hn::LoadU(tag, a + i) * hn::LoadU(tag, b + i);
    hn::StoreU(sum, tag, &sums[lane]);
  }
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

/// From -reach to reach, whatever has become of the weights.
HWY_INLINE float predict(const LeastSquares& fit, const LeastSquares::Inputs& inputs, float reach) {
  const float sum = sum_of_products(fit.weights.data(), inputs.data(), fit.count);
  return sum > -reach ? std::min(sum, reach) : -reach;
}

HWY_INLINE void learn(LeastSquares& fit, const LeastSquares::Inputs& inputs, float wanted,
                      float weight) {
  const GroupTag tag;
  const int count = fit.count;
  LeastSquares::Inputs* const sums = fit.sums.data();
  LeastSquares::Inputs scaled;
  for (int j = 0; j < count; j += kGroupLanes)
    hn::StoreU(hn::LoadU(tag, &inputs[j]) * hn::Set(tag, weight), tag, &scaled[j]);
  for (int j = 0; j < count; j += kGroupLanes) {
    const auto column = hn::LoadU(tag, &scaled[j]);
    const auto add = [&](int row, float factor) HWY_ATTR {
      hn::StoreU(hn::LoadU(tag, &sums[row][j]) + column * hn::Set(tag, factor), tag, &sums[row][j]);
    };
    STIPPLE_UNROLL(8)
    for (int i = j; i < count; ++i) add(i, inputs[i]);
    add(count, wanted);
  }
  fit.seen = std::min(fit.seen + 1, 1 << 20);
  if (--fit.due == 0) fit.solve();
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
