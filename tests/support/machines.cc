#include "tests/support/machines.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include "codec/base/simd_targets.h"

namespace stipple::testing {

void for_each_machine(const std::function<void(int threads)>& body) {
  for (const std::int64_t target : simd_targets()) {
    use_simd_target(target);
    for (const int threads : {1, 3}) {
      SCOPED_TRACE(::testing::Message() << hwy::TargetName(target) << ", threads: " << threads);
      body(threads);
    }
  }
  use_simd_target(0);
}

std::vector<float> samples_of(const Plane& plane) {
  std::vector<float> samples;
  for (int y = 0; y < plane.height(); ++y) {
    samples.insert(samples.end(), plane.row(y), plane.row(y) + plane.width());
  }
  return samples;
}

}  // namespace stipple::testing
