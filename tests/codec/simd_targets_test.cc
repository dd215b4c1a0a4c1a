#include "codec/base/simd_targets.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace stipple {
namespace {

TEST(SimdTargets, AreThoseThatHighwayWouldChoose) {
  EXPECT_EQ(simd_targets(), hwy::SupportedAndGeneratedTargets());
  EXPECT_EQ(simd_target(), simd_targets().front());
}

}  // namespace
}  // namespace stipple
