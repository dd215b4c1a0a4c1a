#pragma once

#include <hwy/highway.h>

#include <type_traits>

#include "codec/base/simd_targets.h"

namespace stipple {

template <class Kernel>
Kernel kernel_in_use(Kernel baseline, std::type_identity_t<Kernel> sse4,
                     std::type_identity_t<Kernel> avx2, std::type_identity_t<Kernel> avx3) {
  const SimdTarget target = simd_target();
  if (target == HWY_AVX3) return avx3;
  if (target == HWY_AVX2) return avx2;
  return target == HWY_SSE4 ? sse4 : baseline;
}

}  // namespace stipple

/// The version of a kernel for the target in use.
#if (HWY_TARGETS & (HWY_TARGETS - 1)) == 0
#define STIPPLE_DISPATCH(name) HWY_STATIC_DISPATCH(name)
#else
#define STIPPLE_DISPATCH(name)                                                            \
  kernel_in_use(&HWY_STATIC_DISPATCH(name), HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), \
                HWY_CHOOSE_AVX3(name))
#endif
