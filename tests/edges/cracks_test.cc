#include "format/edges/cracks.h"

#include <gtest/gtest.h>

namespace stipple::edges {
namespace {

TEST(CrackMap, NoStrokeCanLeaveTheTile) {
  const Size size{3, 2};
  const CrackMap map(size, {});
  for (int y = 0; y <= size.height; ++y) {
    for (int x = 0; x <= size.width; ++x) {
      for (int heading = kEast; heading <= kNorth; ++heading) {
        const Crack crack{{x, y}, heading};
        const Spot to = crack.to();
        if (to.x >= 0 && to.x <= size.width && to.y >= 0 && to.y <= size.height) continue;
        EXPECT_TRUE(map.is_settled(crack) && !map.is_edge(crack)) << x << y << heading;
      }
    }
  }
}

}  // namespace
}  // namespace stipple::edges
