#include <gtest/gtest.h>

#include <cmath>

#include "codec/base/random.h"
#include "stipple/compare.h"
#include "stipple/decode.h"
#include "stipple/encode.h"
#include "tests/support/errors.h"

namespace stipple::testing {
namespace {

Image row_of(std::vector<float> samples) {
  return {static_cast<int>(samples.size()), 1, 1, 1, std::move(samples)};
}

std::vector<float> round_trip(const Image& image, const EncodeOptions& options) {
  return std::get<std::vector<float>>(decode(encode(image, options).file).samples);
}

TEST(Floats, KeepTheirBoundInTheirOwnUnitsAtAnyScale) {
  Random random(1);
  for (const float scale : {1e-20F, 1e-3F, 1.0F, 5000.0F, 3e38F}) {
    std::vector<float> samples(60);
    for (float& sample : samples) sample = scale * (2 * random.unit() - 1);
    const Image image = row_of(samples);
    const double bound = 1e-3 * scale;
    const double error =
        compare(image, row_of(round_trip(image, {MaxError{bound}, 1}))).largest_error;
    EXPECT_LE(error, bound);
    EXPECT_GT(error, bound / 2);
  }
}

TEST(Floats, MeetTargetsBeyondSixteenBits) {
  const std::vector<float> samples{-2, 0.12345F, 0.5F, 6};
  for (const Target target : {Target(MaxError{0}), Target(MaxError{1e-9}), Target(Psnr{200})})
    EXPECT_EQ(round_trip(row_of(samples), {target, 1}), samples);
}

TEST(Floats, OfAnEightBitPictureOrOfOneValueCanBeExact) {
  for (const std::vector<float>& samples :
       {std::vector{3 / 255.0F, 77 / 255.0F, 250 / 255.0F}, std::vector(3, -7.3F)})
    EXPECT_EQ(round_trip(row_of(samples), {MaxError{0}, 1}), samples);
}

TEST(Floats, KeepNanInfinitiesAndNoDataUnderEveryTarget) {
  const Image image = row_of({NAN, 1, HUGE_VALF, 2, -HUGE_VALF, 3, -9999, 2.5F, 2.0001F});
  for (const Target target :
       {Target(Quality{0}), Target(Psnr{60}), Target(MaxError{0.01}), Target(Bytes{70})}) {
    const std::vector<float> back =
        round_trip(image, {.target = target, .effort = 1, .no_data = {-9999, 2}});
    EXPECT_TRUE(std::isnan(back[0]));
    EXPECT_EQ((std::array{back[2], back[3], back[4], back[6]}),
              (std::array{HUGE_VALF, 2.0F, -HUGE_VALF, -9999.0F}));
    for (const int valid : {1, 5, 7, 8})
      EXPECT_TRUE(back[valid] >= 1 && back[valid] <= 3 && back[valid] != 2);
  }
}

TEST(Floats, ThatAreAllUnknownComeBack) {
  EXPECT_TRUE(std::isinf(encode(row_of({NAN, NAN}), {.effort = 1}).psnr));
}

}  // namespace
}  // namespace stipple::testing
