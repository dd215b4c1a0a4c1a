#include "codec/base/simd_targets.h"

#include <hwy/detect_targets.h>

#include <atomic>

#if HWY_ARCH_X86
#include <cpuid.h>
#endif

namespace stipple {
namespace {

std::atomic<SimdTarget> target_in_use = 0;

#if HWY_ARCH_X86

// Clang's __builtin_cpu_supports() does not know this feature.
bool has_f16c() {
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  return __get_cpuid(1, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_F16C) != 0;
}

// Each needs the features that Highway compiles it with, and the target before it.
SimdTarget optional_targets() {
  __builtin_cpu_init();
  const auto all = [](auto... features) { return (static_cast<bool>(features) && ...); };
  const bool sse4 = all(__builtin_cpu_supports("sse4.1"), __builtin_cpu_supports("sse4.2"),
                        __builtin_cpu_supports("pclmul"), __builtin_cpu_supports("aes"));
  const bool avx2 = all(sse4, __builtin_cpu_supports("avx2"), __builtin_cpu_supports("bmi"),
                        __builtin_cpu_supports("bmi2"), __builtin_cpu_supports("fma"), has_f16c());
  const bool avx3 = all(avx2, __builtin_cpu_supports("avx512f"), __builtin_cpu_supports("avx512vl"),
                        __builtin_cpu_supports("avx512dq"), __builtin_cpu_supports("avx512bw"));
  return (sse4 ? HWY_SSE4 : 0) | (avx2 ? HWY_AVX2 : 0) | (avx3 ? HWY_AVX3 : 0);
}

#else

SimdTarget optional_targets() { return 0; }

#endif

}  // namespace

std::vector<SimdTarget> simd_targets() {
  std::vector<SimdTarget> targets;
  // Highway gives the better target the lower bit.
  for (SimdTarget left = (optional_targets() & HWY_TARGETS) | HWY_STATIC_TARGET; left != 0;
       left &= left - 1)
    targets.push_back(left & -left);
  return targets;
}

SimdTarget simd_target() {
  if (target_in_use.load(std::memory_order_relaxed) == 0) use_simd_target(simd_targets().front());
  return target_in_use.load(std::memory_order_relaxed);
}

void use_simd_target(SimdTarget target) { target_in_use.store(target, std::memory_order_relaxed); }

}  // namespace stipple
