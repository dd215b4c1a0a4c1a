#include "tools/report/scores.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "tools/report/curve.h"

namespace stipple::report {
namespace {

constexpr double kLossless = std::numeric_limits<double>::infinity();

std::vector<Point> points_at(std::initializer_list<std::pair<std::uint64_t, double>> pairs) {
  std::vector<Point> points;
  for (const auto& [bytes, psnr] : pairs) points.push_back({.bytes = bytes, .psnr = psnr});
  return points;
}

Curve psnr_curve(std::initializer_list<std::pair<std::uint64_t, double>> pairs) {
  return {points_at(pairs), kPsnr};
}

TEST(Curve, InterpolatesLogSizesBetweenTheFilesThatNoneBeats) {
  const Curve curve = psnr_curve({{400, 40}, {300, 29}, {100, 28}, {100, 30}, {900, 40}});
  EXPECT_EQ(curve.knots().size(), 2U);
  EXPECT_NEAR(*curve.bytes_at(35), 200, 1e-9);
  EXPECT_NEAR(*curve.bytes_at(30), 100, 1e-9);
  EXPECT_NEAR(curve.decibels_at(std::log(200)), 35, 1e-9);
  EXPECT_EQ(curve.bytes_at(29.9), std::nullopt);
  EXPECT_EQ(curve.bytes_at(50), 400);
  EXPECT_EQ(psnr_curve({}).bytes_at(30), std::nullopt);
}

TEST(Curve, ALosslessFileEndsIt) {
  const Curve curve = psnr_curve({{100, 30}, {250, kLossless}, {400, 40}});
  EXPECT_EQ(curve.bytes_at(35), 250);
  EXPECT_EQ(curve.bytes_at(kLossless), 250);
  EXPECT_EQ(psnr_curve({{9, kLossless}}).bytes_at(20), 9);
}

TEST(Curve, SimilaritiesCountInDecibels) {
  const Point point{.psnr = 31, .ssim = 0.9, .ms_ssim = 0.999};
  EXPECT_EQ(decibels(point, kMetrics[0]), 31);
  EXPECT_NEAR(decibels(point, kMetrics[1]), 10, 1e-9);
  EXPECT_NEAR(decibels(point, kMetrics[2]), 30, 1e-9);
}

TEST(BdRate, IsTheMeanOverTheSharedQualities) {
  // Ours doubles every 5 dB and theirs every 10, so from 30 to 40 dB the ratio goes from 1/4 to
  // 1/2.
  const Curve ours = psnr_curve({{25, 25}, {100, 35}, {200, 40}});
  const Curve theirs = psnr_curve({{200, 30}, {400, 40}, {1600, 60}});
  EXPECT_NEAR(*mean_size_ratio(ours, theirs), std::sqrt(0.125), 1e-9);
  EXPECT_NEAR(*mean_size_ratio(theirs, ours), std::sqrt(8), 1e-9);
  EXPECT_EQ(mean_size_ratio(ours, psnr_curve({{200, 41}, {400, 50}})), std::nullopt);
  EXPECT_EQ(mean_size_ratio(ours, psnr_curve({{200, 30}})), std::nullopt);
}

TEST(BdRate, FollowsABentCurveWithCubics) {
  // In doublings, the values are 0, 2, 8 and PCHIP's slopes 0, 3, 8. A piece's area is the mean of
  // its ends plus a twelfth of the fall in slope: 3/4 and 55/12. The straight line's area is 8.
  const Curve bent = psnr_curve({{10, 30}, {40, 31}, {2560, 32}});
  const Curve straight = psnr_curve({{10, 30}, {2560, 32}});
  EXPECT_NEAR(std::log2(*mean_size_ratio(bent, straight)), (0.75 + 55.0 / 12 - 8) / 2, 1e-9);
}

TEST(Scores, AreGeometricMeansOfThePointsThatCanBeScored) {
  const std::vector<Entrant> entrants{{"a", "", Role::own}, {"b", "", Role::peer}};
  const Series peer{points_at({{100, 30}, {400, 40}})};
  const std::vector<ImageResults> images{
      {.name = "1", .series = {{points_at({{10, 20}, {50, 35}})}, peer}},
      {.name = "2", .series = {{points_at({{400, 45}})}, peer}},
      {.name = "3", .series = {{points_at({{50, 35}})}, {}}}};
  const std::vector<Score> scores = scores_of(entrants, images);
  ASSERT_EQ(scores.size(), 1U);
  EXPECT_NEAR(*scores[0].ratio.value(), 0.5, 1e-9);
  EXPECT_EQ(scores[0].ratio.count(), 2);
  EXPECT_EQ(scores[0].points, 4);
  EXPECT_EQ(scores[0].curve_ratios[0].count(), 1);
  EXPECT_LT(*scores[0].bd_rate(0), -60);
}

TEST(Scores, TimesAreThoseOfTheFilesNearestToTheTargets) {
  const Series series{{{.bytes = 90, .encode_seconds = 1, .decode_seconds = 0.5},
                       {.bytes = 300, .encode_seconds = 2, .decode_seconds = 0.5},
                       {.bytes = 9000, .encode_seconds = 99}}};
  const Results results{.entrants = {{"a", ""}, {"absent", ""}},
                        .images = {{"", 1000, 500, {100, 200}, {}, {series, {}}}}};
  const std::vector<Speed> speeds = speeds_of(results);
  ASSERT_EQ(speeds.size(), 1U);
  EXPECT_EQ(speeds[0].encode, 3);
  EXPECT_EQ(speeds[0].decode, 1);
}

}  // namespace
}  // namespace stipple::report
