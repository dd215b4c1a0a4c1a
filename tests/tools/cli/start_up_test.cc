#include <gtest/gtest.h>

#include "cli/simd_targets.h"

namespace stipple::cli {
namespace {

TEST(StartUp, TheProgramChoosesTheTargetsThatHighwayWould) {
#ifdef STIPPLE_DETECTS_SIMD_TARGETS
  EXPECT_EQ(supported_simd_targets() & HWY_TARGETS, hwy::SupportedTargets() & HWY_TARGETS);
#else
  GTEST_SKIP() << "here the program leaves the choice to Highway";
#endif
}

}  // namespace
}  // namespace stipple::cli
