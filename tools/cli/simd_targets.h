#pragma once

#include <hwy/highway.h>

#include <cstdint>

// The versions of Highway whose targets are listed below.
#if HWY_ARCH_X86 && HWY_MAJOR == 1 && HWY_MINOR == 0
#define STIPPLE_DETECTS_SIMD_TARGETS

#include <cpuid.h>

namespace stipple::cli {

/// Clang's __builtin_cpu_supports() does not know this feature.
[[nodiscard]] inline bool has_f16c() {
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  return __get_cpuid(1, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_F16C) != 0;
}

/// The targets that this processor can run. Each needs the features that Highway compiles it
/// with, and the target before it.
[[nodiscard]] inline std::int64_t supported_simd_targets() {
  const auto all = [](auto... features) { return (static_cast<bool>(features) && ...); };
  const bool ssse3 = all(__builtin_cpu_supports("ssse3"));
  const bool sse4 = all(ssse3, __builtin_cpu_supports("sse4.1"), __builtin_cpu_supports("sse4.2"),
                        __builtin_cpu_supports("pclmul"), __builtin_cpu_supports("aes"));
  const bool avx2 = all(sse4, __builtin_cpu_supports("avx2"), __builtin_cpu_supports("bmi"),
                        __builtin_cpu_supports("bmi2"), __builtin_cpu_supports("fma"), has_f16c());
  const bool avx3 = all(avx2, __builtin_cpu_supports("avx512f"), __builtin_cpu_supports("avx512vl"),
                        __builtin_cpu_supports("avx512dq"), __builtin_cpu_supports("avx512bw"));
  return HWY_STATIC_TARGET | (ssse3 ? HWY_SSSE3 : 0) | (sse4 ? HWY_SSE4 : 0) |
         (avx2 ? HWY_AVX2 : 0) | (avx3 ? HWY_AVX3 : 0);
}

}  // namespace stipple::cli

#endif
