#pragma once

#include <cstdint>
#include <vector>

// Chooses among the instruction sets that kernels are compiled for. Highway's own choice lives in
// libhwy, which takes longer to load than a small file takes to decode.

namespace stipple {

/// One of Highway's bits, such as HWY_AVX2.
using SimdTarget = std::int64_t;

/// Those that this processor can run, the best first.
[[nodiscard]] std::vector<SimdTarget> simd_targets();

/// The one in use: the best, unless a test or a benchmark has said otherwise.
[[nodiscard]] SimdTarget simd_target();

/// For tests and benchmarks, while no kernel runs. 0 returns to the best.
void use_simd_target(SimdTarget target);

}  // namespace stipple
