#include "codec/base/colour.h"

#include <gtest/gtest.h>

#include "codec/base/plane_math.h"
#include "codec/base/samples.h"
#include "tests/support/masks.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

TEST(Colour, IsInvertibleAndKeepsSquaredErrors) {
  ThreadPool pool;
  const Size size{21, 5};
  Planes planes;
  for (int seed = 0; seed < 3; ++seed) planes.push_back(noise(size, seed));
  const auto energy = [&] {
    return dot(planes[0], planes[0], pool) + dot(planes[1], planes[1], pool) +
           dot(planes[2], planes[2], pool);
  };
  const double in_rgb = energy();
  rgb_to_opponent(planes, pool);
  EXPECT_NEAR(3 * energy() / in_rgb, 1, 1e-5);
  opponent_to_rgb(planes, pool);
  for (int seed = 0; seed < 3; ++seed) EXPECT_LT(distance(planes[seed], noise(size, seed)), 1e-3);
}

TEST(Samples, AreRoundedAndClampedOnlyWhenWrittenAsIntegers) {
  ThreadPool pool;
  Planes planes = make_planes({5, 1}, 1);
  std::ranges::copy(std::array{-9.0F, 0.49F, 0.51F, 254.6F, 510.0F}, planes[0].row(0));
  Image integers = Image::integers(5, 1, 1);
  write_samples(planes, integers, pool);
  EXPECT_EQ(std::get<0>(integers.samples), (std::vector<std::uint8_t>{0, 0, 1, 255, 255}));
  Image floats = Image::floats(5, 1, 1);
  write_samples(planes, floats, pool);
  EXPECT_EQ(std::get<2>(floats.samples).back(), 2);
}

}  // namespace
}  // namespace stipple::testing
