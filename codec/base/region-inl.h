// The loop of every kernel that works on strips. Highway includes this once for each target, hence
// the guard.

#if defined(STIPPLE_REGION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_REGION_INL_H
#undef STIPPLE_REGION_INL_H
#else
#define STIPPLE_REGION_INL_H
#endif

#include <array>
#include <numeric>

#include "codec/base/region.h"
#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Calls body(offset from pixel (0, 0)) for each vector of a strip.
template <class Body>
HWY_INLINE void for_vectors(const Strip& strip, std::ptrdiff_t stride, const Body& body) {
  const std::ptrdiff_t end = strip.bottom * stride + strip.left;
  for (std::ptrdiff_t row = strip.top * stride + strip.left; row < end; row += stride) {
    for (int lane = 0; lane < kMaxLanes; lane += lanes()) body(row + lane);
  }
}

/// A sum over a strip that does not depend on the width of the vectors: one part for each column.
class StripSum {
 public:
  HWY_INLINE void add(std::ptrdiff_t offset, Floats value) {
    float* part = parts_.data() + static_cast<std::size_t>(offset) % kMaxLanes;
    store(load(part) + value, part);
  }
  [[nodiscard]] double total() const { return std::accumulate(parts_.begin(), parts_.end(), 0.0); }

 private:
  std::array<float, kMaxLanes> parts_{};
};

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
