#include "stipple/compare.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "stipple/error.h"
#include "tests/support/pictures.h"
#include "tools/io/convert.h"

namespace stipple {
namespace {

using Bytes8 = std::vector<std::uint8_t>;

// The definition in Wang et al., window by window.
double plain_ssim(const Image& a, const Image& b, int left, int top, int channel) {
  const auto mean = [&](const auto& term) {
    double sum = 0;
    double weights = 0;
    for (int y = 0; y < 11; ++y) {
      for (int x = 0; x < 11; ++x) {
        const double weight = std::exp(-((x - 5) * (x - 5) + (y - 5) * (y - 5)) / 4.5);
        const int index = ((top + y) * a.width + left + x) * a.channels + channel;
        sum +=
            weight * term(std::get<Bytes8>(a.samples)[index], std::get<Bytes8>(b.samples)[index]);
        weights += weight;
      }
    }
    return sum / weights;
  };
  const double mean_a = mean([](double p, double /*q*/) { return p; });
  const double mean_b = mean([](double /*p*/, double q) { return q; });
  const double variance_a = mean([&](double p, double /*q*/) { return std::pow(p - mean_a, 2); });
  const double variance_b = mean([&](double /*p*/, double q) { return std::pow(q - mean_b, 2); });
  const double covariance = mean([&](double p, double q) { return (p - mean_a) * (q - mean_b); });
  const double c1 = std::pow(0.01 * 255, 2);
  const double c2 = std::pow(0.03 * 255, 2);
  return (2 * mean_a * mean_b + c1) / (mean_a * mean_a + mean_b * mean_b + c1) *
         (2 * covariance + c2) / (variance_a + variance_b + c2);
}

TEST(Compare, MeasuresErrorsOverAllSamples) {
  const Image a{2, 1, 2, 255, Bytes8{10, 20, 30, 40}};
  const Image b{2, 1, 2, 255, Bytes8{13, 16, 30, 40}};
  const Comparison result = compare(a, b);
  EXPECT_EQ(result.mean_squared_error, 6.25);
  EXPECT_EQ(result.largest_error, 4);
  EXPECT_NEAR(result.psnr, 20 * std::log10(255 / 2.5), 1e-12);
  EXPECT_EQ(mean_squared_error(a, b), 6.25);
  EXPECT_EQ(psnr(a, b), result.psnr);
}

TEST(Compare, SsimFollowsItsDefinition) {
  const Image a = testing::scene({19, 14}, 3);
  Image b = a;
  int count = 0;
  for (std::uint8_t& sample : std::get<Bytes8>(b.samples)) sample = sample / 2 + ++count % 53;
  double sum = 0;
  for (int channel = 0; channel < 3; ++channel) {
    for (int top = 0; top < 4; ++top) {
      for (int left = 0; left < 9; ++left) sum += plain_ssim(a, b, left, top, channel);
    }
  }
  EXPECT_NEAR(compare(a, b).ssim, sum / (3 * 4 * 9), 1e-6);
}

TEST(Compare, MsSsimWeighsTheScalesThatFit) {
  // Against a flat grey, a fine chequer shows in the first scale alone, and an offset in the last.
  const auto ms_ssim_at = [](int side) {
    const Image flat{side, side, 1, 255, Bytes8(side * side, 100)};
    Image chequer = flat;
    for (int i = 0; i < side * side; ++i)
      std::get<Bytes8>(chequer.samples)[i] = (i / side + i % side) % 2 == 0 ? 120 : 160;
    return compare(flat, chequer).ms_ssim;
  };
  const double c1 = std::pow(0.01 * 255, 2);
  const double c2 = std::pow(0.03 * 255, 2);
  const double structure = c2 / (20 * 20 + c2);
  const double luminance = (2 * 100 * 140 + c1) / (100 * 100 + 140 * 140 + c1);
  EXPECT_NEAR(ms_ssim_at(177), std::pow(structure, 0.0448) * std::pow(luminance, 0.1333), 1e-4);
  EXPECT_NEAR(ms_ssim_at(43),
              std::pow(structure, 0.0448 / 0.3304) * std::pow(luminance, 0.2856 / 0.3304), 1e-4);
  EXPECT_NEAR(ms_ssim_at(21), structure * luminance, 1e-4);
}

TEST(Compare, OnePictureIsEqualAtEveryDepthAndSize) {
  for (const Size size : {Size{1, 1}, Size{1, 30}, Size{30, 12}}) {
    const Image narrow = testing::scene(size, 3);
    for (const Image& other : {narrow, io::to_integers(narrow, 65535), io::to_floats(narrow)}) {
      const Comparison result = compare(other, narrow);
      EXPECT_EQ(result.psnr, std::numeric_limits<double>::infinity());
      EXPECT_NEAR(result.ssim, 1, 1e-9);
      EXPECT_EQ(psnr(narrow, other), std::numeric_limits<double>::infinity());
    }
  }
}

TEST(Compare, ErrorsAreInTheUnitsOfTheFirstImage) {
  const Image integers{1, 1, 1, 200, Bytes8{100}};
  const Image floats{1, 1, 1, 1, std::vector<float>{1.5F}};
  EXPECT_EQ(compare(integers, floats).largest_error, 200);
  EXPECT_EQ(compare(floats, integers).largest_error, 1);
  EXPECT_EQ(psnr(integers, floats), psnr(floats, integers));
}

TEST(Compare, RefusesWhatItCannotMeasure) {
  EXPECT_THROW((void)psnr(Image::integers(2, 3, 1), Image::integers(3, 2, 1)), Error);
  EXPECT_THROW((void)psnr(Image::integers(2, 3, 1), Image::integers(2, 3, 3)), Error);
  const Image nan{1, 1, 1, 1, std::vector<float>{std::nanf("")}};
  EXPECT_THROW((void)compare(nan, Image::floats(1, 1, 1)), Error);
}

}  // namespace
}  // namespace stipple
