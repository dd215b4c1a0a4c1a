#include <gtest/gtest.h>

#include "format/strong/strong_syntax.h"
#include "tests/support/drawings.h"
#include "tests/support/exact.h"
#include "tests/support/machines.h"

namespace stipple::testing {
namespace {

TEST(Strong, KeepsEveryBoundOnEveryTypeAndShape) {
  Random random(2);
  int coded = 0;
  for (int round = 0; round < 8; ++round) {
    for (const SampleType type : kSampleTypes) {
      const Raster image = awkward_raster(type, random);
      const double bound = round % 2 * round;
      const Encoded result = encoded(image, {MaxError{bound}, 2});
      EXPECT_TRUE(keeps_bound(image, decode_raster(result.file), bound)) << name_of(type) << round;
      coded += coder_of(result.file) == "strong" ? 1 : 0;
    }
  }
  EXPECT_GT(coded, 30);
}

TEST(Strong, IsTheDefaultAndBeatsTheRealtimeCoder) {
  const Raster frame = raster_of({160, 120}, SampleType::uint16, depth_at);
  const Encoded result = encoded(frame);
  EXPECT_EQ(coder_of(result.file), "strong");
  EXPECT_LT(result.file.size(), encoded(frame, {.effort = 1}).file.size());
}

TEST(Strong, NamingTheHolesMakesNoDifferenceToTheSize) {
  const Raster frame = raster_of({160, 120}, SampleType::uint16, depth_at);
  const auto size = [&](const EncodeOptions& options) {
    return static_cast<double>(encoded(frame, options).file.size());
  };
  EXPECT_EQ(size({}), size({.no_data = {0}}));
  EXPECT_NEAR(size({}), size({.find_no_data = false}), 1);
  EXPECT_TRUE(inspect(encoded(frame, {.find_no_data = false}).file).no_data.empty());
}

TEST(Strong, UnusedLevelsCostNextToNothing) {
  const auto size = [](int gap) {
    return encoded(raster_of({120, 90}, SampleType::uint16,
                             [=](int x, int y) { return gap * std::round(height_at(x, y)); }))
        .file.size();
  };
  EXPECT_LT(size(257), size(1) + 30);
}

TEST(Strong, ASteepPlaneCostsLittleMoreThanItsNoise) {
  Random random(9);
  const Raster plane = raster_of({400, 240}, SampleType::uint16, [&](int x, int y) {
    return 100 + 90 * x + y / 2 + random.below(3);
  });
  EXPECT_LT(8 * encoded(plane).file.size(), 2.1 * 400 * 240);  // The noise has 1.6 bits.
}

TEST(Strong, RepeatsInADrawingCostLittle) {
  Random random(3);
  Image tile = Image::integers(24, 24, 3);
  for (std::uint8_t& sample : std::get<0>(tile.samples))
    sample = static_cast<std::uint8_t>(random.below(256));
  Image wall = Image::integers(240, 48, 3);
  for (std::size_t i = 0; i < wall.sample_count(); ++i) {
    const std::size_t x = i / 3 % 240 % 60;
    std::get<0>(wall.samples)[i] =
        x < 24 ? std::get<0>(tile.samples)[(i / 720 % 24 * 24 + x) * 3 + i % 3] : 255;
  }
  const std::vector<std::uint8_t> file = encode(wall, {MaxError{0}}).file;
  EXPECT_EQ(decode(file), wall);
  EXPECT_LT(file.size(), 2 * tile.sample_count());  // It has eight copies.
}

TEST(Strong, NoiseTakesNoMoreThanItsSamples) {
  Random random(4);
  for (const SampleType type : kSampleTypes) {
    Raster noise = make_raster({48, 40, 1 + static_cast<int>(type) % 4, type});
    for (std::uint8_t& byte : noise.bytes) byte = static_cast<std::uint8_t>(random.below(256));
    for (const int effort : {1, 5}) {
      const Encoded result = encoded(noise, {MaxError{0}, effort});
      EXPECT_LE(result.file.size(), noise.bytes.size() + 48) << name_of(type);
      EXPECT_EQ(decode_raster(result.file).bytes, noise.bytes) << name_of(type);
    }
  }
}

TEST(Strong, WritesTheSameFileOnEveryMachine) {
  for (const Raster& image : {raster_of({90, 50}, SampleType::uint16, depth_at),
                              to_raster(draw({Look::photograph, 40, 30, 4})),
                              to_raster(draw({Look::sharp, 60, 40, 3}))}) {
    EXPECT_TRUE(same_on_every_machine([&](int threads) {
      return encode_pixels(image.memory(), image.layout, {}, {MaxError{0}}, {threads}).file;
    }));
  }
}

TEST(Strong, ThreadsShareALargeFrame) {
  const Raster frame = raster_of({1100, 1000}, SampleType::uint16, [](int x, int y) {
    return x < 1080 ? 500 + y / 400 : 900 + x + y;
  });
  const auto file = encode_pixels(frame.memory(), frame.layout, {}, {MaxError{0}, 2}, {3}).file;
  EXPECT_EQ(read_code(file, {})[kStrongPart].size(), 2);
  EXPECT_EQ(decode_raster(file, {3}).bytes, frame.bytes);
}

TEST(Strong, DamagedStreamsAreRefusedOrDecodeAlikeEverywhere) {
  for (const Raster& image : {raster_of({40, 30}, SampleType::uint16, depth_at),
                              to_raster(draw({Look::sharp, 30, 20, 3}))})
    EXPECT_GT(count_sound_decodings(encoded(image, {MaxError{0}}).file, kStrongPart, 12), 6);
}

}  // namespace
}  // namespace stipple::testing
