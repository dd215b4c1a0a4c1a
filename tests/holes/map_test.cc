#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "decoder/holes/holes.h"
#include "encoder/holes/find_holes.h"
#include "format/holes/holes.h"
#include "tests/residual/support.h"
#include "tests/support/errors.h"

namespace stipple::testing {
namespace {

TEST(Holes, RandomMapsComeBackAndKeepOtherSamplesOffTheirValues) {
  ThreadPool pool;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Image image = random_picture(random);
    const HoleMap holes = punch_holes(image, random);
    ASSERT_EQ(read_holes(header_for(image), write_holes(header_for(image), holes, pool), pool),
              holes);
    Image decoded = with_noise(image, random, 3, 100);
    apply_holes(decoded, holes);
    ASSERT_EQ(find_holes(decoded, holes.values), holes);
  }
}

TEST(Holes, AValidSampleMovesToTheNearestAllowedValue) {
  const HoleMap holes = find_holes(image_of({6, 1}, 1, 9, {0, 2, 2, 2, 2, 2}), {9, 0, 4, 5, 6, 4});
  EXPECT_EQ(holes.values, (std::vector{0, 4, 5, 6, 9}));
  Image decoded = image_of({6, 1}, 1, 9, {7, 0, 4, 6, 9, 2});
  apply_holes(decoded, holes);
  EXPECT_EQ(values_of(decoded), (std::vector{0, 1, 3, 7, 8, 2}));
}

TEST(Holes, ALargeMapHasStripsThatDoNotDependOnTheThreads) {
  Header header;
  header.size = {1500, 1400};
  HoleMap holes{{0}, std::vector<std::uint8_t>(header.size.area())};
  for (std::size_t y = 300; y < 1100; ++y) std::fill_n(&holes.kinds[y * 1500 + y / 3], 700, 1);
  ThreadPool one(1);
  ThreadPool three(3);
  const Streams streams = write_holes(header, holes, three);
  EXPECT_EQ(streams.size(), 2U);
  EXPECT_LT(byte_count(streams), 150U);
  EXPECT_EQ(read_holes(header, streams, one), holes);
}

TEST(Holes, DamagedStreamsGiveAConsistentMapOrAnError) {
  ThreadPool pool;
  for (int seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Image image = random_picture(random);
    Streams streams = write_holes(header_for(image), punch_holes(image, random), pool);
    damage_streams(streams, random);
    const auto error = error_of([&] {
      const HoleMap holes = read_holes(header_for(image), streams, pool);
      if (holes.values.empty()) return;
      EXPECT_EQ(find_holes(image, holes.values).values, holes.values);
      EXPECT_LE(std::ranges::max(holes.kinds), holes.values.size());
    });
    EXPECT_EQ(error.value_or(ErrorCode::damaged_file), ErrorCode::damaged_file);
  }
}

TEST(Holes, RefusesValuesOutOfRangeOrTooMany) {
  const Image image = Image::integers(4, 4, 1, 1000);
  std::vector<int> many(kMaxNoDataValues + 1);
  std::iota(many.begin(), many.end(), 0);
  for (const std::vector<int>& values : {std::vector{-1}, std::vector{1001}, many}) {
    EXPECT_EQ(error_of([&] { return find_holes(image, values); }), ErrorCode::invalid_argument);
  }
}

}  // namespace
}  // namespace stipple::testing
