#include <gtest/gtest.h>

#include "format/realtime/realtime_syntax.h"
#include "tests/support/drawings.h"
#include "tests/support/exact.h"
#include "tests/support/machines.h"

namespace stipple::testing {
namespace {

EncodeOptions in_real_time(double bound) { return {.target = MaxError{bound}, .effort = 1}; }

TEST(Realtime, KeepsEveryBoundOnEveryTypeAndShape) {
  Random random(1);
  int coded = 0;
  for (int round = 0; round < 12; ++round) {
    for (const SampleType type : kSampleTypes) {
      const Raster image = awkward_raster(type, random);
      const double bound = round % 2 * round;
      const Encoded result = encoded(image, in_real_time(bound));
      EXPECT_TRUE(keeps_bound(image, decode_raster(result.file), bound)) << name_of(type) << round;
      EXPECT_NE(coder_of(result.file), "strong");
      coded += coder_of(result.file) == "realtime" ? 1 : 0;
    }
  }
  EXPECT_GT(coded, 50);
}

TEST(Realtime, CodesBandsOfEveryHeightAndWidth) {
  for (const int width : {1, 2, 31, 33, 130}) {
    for (const int height : {1, 15, 16, 17, 35}) {
      const Raster frame = raster_of({width, height}, SampleType::uint16, depth_at);
      EXPECT_EQ(through_a_file(frame, in_real_time(0)).bytes, frame.bytes) << width << height;
    }
  }
}

TEST(Realtime, ReportsTheErrorsOfTheDecodedFile) {
  const Raster frame = raster_of({90, 70}, SampleType::uint16, depth_at);
  const Encoded result = encoded(frame, in_real_time(7));
  const std::vector<double> before = numbers_of(frame);
  const std::vector<double> after = numbers_of(decode_raster(result.file));
  double squares = 0;
  double valid = 0;
  double largest = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    squares += (before[i] - after[i]) * (before[i] - after[i]);
    largest = std::max(largest, std::abs(before[i] - after[i]));
    valid += before[i] != 0 ? 1 : 0;
  }
  EXPECT_GT(largest, 0);
  EXPECT_EQ(result.largest_error, largest);
  EXPECT_NEAR(result.rms_error, std::sqrt(squares / valid), 1e-9);
}

TEST(Realtime, WritesTheSameFileOnEveryMachine) {
  for (const Raster& image : {raster_of({150, 70}, SampleType::uint16, depth_at),
                              to_raster(draw({Look::photograph, 70, 40, 3}))}) {
    EXPECT_TRUE(same_on_every_machine([&](int threads) {
      return encode_pixels(image.memory(), image.layout, {}, in_real_time(0), {threads}).file;
    }));
  }
}

TEST(Realtime, ThreadsShareALargeFrame) {
  const Raster frame = raster_of({1100, 1000}, SampleType::uint16, [](int x, int y) {
    return x % 97 == 0 ? 0 : 900 + x + y * y % 5;
  });
  const auto file = encode_pixels(frame.memory(), frame.layout, {}, in_real_time(0), {3}).file;
  EXPECT_EQ(read_code(file, {})[kRealtimePart].size(), 4);
  EXPECT_EQ(decode_raster(file, {3}).bytes, frame.bytes);
}

TEST(Realtime, DamagedStreamsAreRefusedOrDecodeAlikeEverywhere) {
  const Raster frame = raster_of({60, 40}, SampleType::uint16, depth_at);
  EXPECT_GT(count_sound_decodings(encoded(frame, in_real_time(0)).file, kRealtimePart, 40), 20);
}

}  // namespace
}  // namespace stipple::testing
