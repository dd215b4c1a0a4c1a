#include "codec/base/plane.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <span>

#include "codec/base/thread_pool.h"

namespace stipple {
namespace {

TEST(Plane, IsZeroWithItsBorderWhenThreadsClearUsedMemory) {
  ThreadPool pool(3);
  for (const Size size : {Size{1, 1}, Size{300, 211}, Size{701, 500}, Size{1100, 1000}}) {
    for (int use = 0; use < 3; ++use) {
      Plane plane(size, pool);
      const std::span all(plane.row(-Plane::kHaloRows) - kMaxLanes,
                          plane.row(size.height + Plane::kHaloRows));
      EXPECT_EQ(std::ranges::count(all, 0.0F), std::ssize(all));
      std::ranges::fill(all, 1.0F);
    }
  }
}

}  // namespace
}  // namespace stipple
