// Kernels need only these two functions of libhwy, but that library takes some milliseconds to
// load: longer than a small file takes to decode. With the two defined here, the program links
// without it.

#include "cli/simd_targets.h"

#ifdef STIPPLE_DETECTS_SIMD_TARGETS

std::int64_t hwy::SupportedTargets() { return stipple::cli::supported_simd_targets(); }

hwy::ChosenTarget& hwy::GetChosenTarget() {
  static ChosenTarget chosen;
  return chosen;
}

#endif
