#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "encoder/holes/fill_holes.h"
#include "encoder/holes/find_holes.h"
#include "stipple/encode.h"
#include "tests/residual/support.h"

namespace stipple::testing {
namespace {

// A 60 by 40 picture with a disc of radius 9 in its middle, which fades out over `blur` pixels.
template <class Ground>
Image disc_on(const Ground& ground, int disc, int max_value, int blur = 0) {
  std::vector<int> values;
  for (int y = 0; y < 40; ++y) {
    for (int x = 0; x < 60; ++x) {
      const int beyond = (x - 30) * (x - 30) + (y - 20) * (y - 20) - 81;
      const int share = std::clamp(beyond, 0, 18 * blur + 1);
      values.push_back(disc + (ground(x, y) - disc) * share / (18 * blur + 1));
    }
  }
  return image_of({60, 40}, 1, max_value, values);
}

int sloping_floor(int x, int y) { return 2000 + 3 * x + 2 * y; }

TEST(FillHoles, ContinuesTheSurfaceWhateverTheHolesHold) {
  const Image low = disc_on(sloping_floor, 0, 65535);
  const Image high = disc_on(sloping_floor, 65535, 65535);
  const Image filled = fill_holes(low, find_holes(low, {0}));
  EXPECT_EQ(fill_holes(high, find_holes(high, {65535})), filled);
  const std::vector<int> before = values_of(low);
  const std::vector<int> after = values_of(filled);
  for (int i = 0; i < 60 * 40; ++i) {
    ASSERT_NEAR(after[i], sloping_floor(i % 60, i / 60), before[i] == 0 ? 16 : 0);
  }
}

TEST(FillHoles, StaysWithinTheValidSamplesOfRandomImages) {
  for (int seed = 0; seed < 100; ++seed) {
    Random random(seed);
    Image image = random_picture(random);
    const HoleMap holes = punch_holes(image, random);
    const std::vector<int> before = values_of(image);
    const std::vector<int> after = values_of(fill_holes(image, holes));
    int highest = 0;
    for (std::size_t i = 0; i < before.size(); ++i) {
      if (!holes.kinds.empty() && holes.kinds[i] != 0) continue;
      ASSERT_EQ(after[i], before[i]) << seed;
      highest = std::max(highest, before[i]);
    }
    ASSERT_EQ(std::ranges::max(after), highest) << seed;
  }
}

TEST(SuggestNoData, TellsHolesFromShadowsAndInk) {
  const auto shaded = [](int x, int y) { return 100 + x / 2 + y / 3; };
  const auto paper = [](int /*x*/, int /*y*/) { return 240; };
  EXPECT_EQ(suggest_no_data(disc_on(sloping_floor, 0, 65535)), std::vector{0.0});
  EXPECT_EQ(suggest_no_data(disc_on(sloping_floor, 65535, 65535)), std::vector{65535.0});
  EXPECT_EQ(suggest_no_data(disc_on(shaded, 0, 255)), std::vector{0.0});
  EXPECT_TRUE(suggest_no_data(disc_on(shaded, 20, 255)).empty());
  EXPECT_TRUE(suggest_no_data(disc_on(shaded, 0, 255, 12)).empty());
  EXPECT_TRUE(suggest_no_data(disc_on(paper, 0, 255)).empty());
}

}  // namespace
}  // namespace stipple::testing
