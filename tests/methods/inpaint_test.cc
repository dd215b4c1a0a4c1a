// The wavelet, spline and tv modes through the public function.

#include "stipple/inpaint.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "codec/base/random.h"
#include "stipple/error.h"
#include "tests/support/machines.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

const std::vector<std::uint8_t>& bytes(const Image& image) {
  return std::get<std::vector<std::uint8_t>>(image.samples);
}

const std::vector<float>& floats(const Image& image) {
  return std::get<std::vector<float>>(image.samples);
}

// Loses every eighth diagonal, but never the first pixel.
Image scratched(Size size) {
  std::vector<std::uint8_t> known;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) known.push_back((x + y) % 8 == 1 ? 0 : 255);
  }
  return {size.width, size.height, 1, 255, known};
}

double squared_error(const Image& result, const Image& original) {
  double sum = 0;
  for (std::size_t i = 0; i < original.sample_count(); ++i) {
    sum += std::pow(255.0 * floats(result)[i] - bytes(original)[i], 2);
  }
  return sum / static_cast<double>(original.sample_count());
}

std::vector<InpaintOptions> every_method() {
  std::vector<InpaintOptions> methods{{.mode = Mode::tv}};
  for (std::size_t variant = 0; variant < kWaveletVariantNames.size(); ++variant) {
    methods.push_back(
        {.mode = Mode::wavelet, .wavelet = {.variant = static_cast<WaveletVariant>(variant)}});
  }
  for (int order = SplineParameters::kMinOrder; order <= SplineParameters::kMaxOrder; ++order) {
    methods.push_back({.mode = Mode::spline, .spline = {order}});
  }
  return methods;
}

class Refined : public ::testing::TestWithParam<InpaintOptions> {};

TEST_P(Refined, KeepsKnownPixelsAndFillsTheRestAtEverySize) {
  for (const Size size :
       {Size{1, 1}, Size{2, 1}, Size{1, 5}, Size{3, 3}, Size{16, 2}, Size{33, 17}}) {
    for (const int channels : {1, 4}) {
      SCOPED_TRACE(::testing::Message() << size.width << "x" << size.height << "x" << channels);
      const Image image = scene(size, channels);
      const Image mask = scratched(size);
      InpaintOptions options = GetParam();
      options.stop.max_iterations = 30;
      const Image result = inpaint(image, mask, options);
      for (std::size_t i = 0; i < image.sample_count(); ++i) {
        ASSERT_NEAR(255 * floats(result)[i], bytes(image)[i],
                    bytes(mask)[i / channels] != 0 ? 1e-4 : 200);
      }
    }
  }
}

TEST_P(Refined, SpreadsASinglePixel) {
  Image image = scene({20, 9});
  Image mask = Image::integers(20, 9, 1);
  std::get<std::vector<std::uint8_t>>(mask.samples)[25] = 1;
  const Image result = inpaint(image, mask, GetParam());
  for (const float sample : floats(result)) ASSERT_NEAR(255 * sample, bytes(image)[25], 0.05);
}

TEST_P(Refined, RemovesNoiseFromKnownPixels) {
  const Size size{32, 32};
  Image clean = Image::integers(size.width, size.height, 1);
  auto& samples = std::get<std::vector<std::uint8_t>>(clean.samples);
  std::fill(samples.begin(), samples.end(), 60);
  std::fill_n(samples.begin(), samples.size() / 2, 90);
  Image noisy = clean;
  Random random(1);
  for (std::uint8_t& sample : std::get<std::vector<std::uint8_t>>(noisy.samples)) {
    sample += random.between(-8, 8);
  }
  InpaintOptions options = GetParam();
  options.stop.max_iterations = 60;
  options.wavelet.threshold = 3;
  const double kept = squared_error(inpaint(noisy, scratched(size), options), clean);
  options.noisy = true;
  EXPECT_LT(squared_error(inpaint(noisy, scratched(size), options), clean), kept / 2);
}

// Tall enough for its strips to be shared among threads.
TEST_P(Refined, GivesTheSameBitsOnEveryMachine) {
  const Size size{19, 1030};
  InpaintOptions options = GetParam();
  options.stop.max_iterations = 2;
  const Image image = scene(size);
  const Image mask = scratched(size);
  EXPECT_TRUE(same_on_every_machine(
      [&](int threads) { return inpaint(image, mask, options, {.threads = threads}); }));
}

TEST_P(Refined, ReportsProgressAndCanBeCancelled) {
  const Image image = scene({12, 12}, 3);
  std::vector<double> shares;
  Runtime runtime{.progress = [&](double share) {
    shares.push_back(share);
    return true;
  }};
  std::ignore = inpaint(image, scratched({12, 12}), GetParam(), runtime);
  EXPECT_TRUE(std::ranges::is_sorted(shares));
  EXPECT_EQ(shares.back(), 1);

  runtime.progress = [](double share) { return share <= 0.25 || share == 1; };
  EXPECT_THROW(std::ignore = inpaint(image, scratched({12, 12}), GetParam(), runtime), Error);
}

INSTANTIATE_TEST_SUITE_P(Methods, Refined, ::testing::ValuesIn(every_method()),
                         [](const auto& test) {
                           return std::string(name_of(test.param.mode)) +
                                  std::to_string(test.index);
                         });

TEST(InpaintOptions, AreChecked) {
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  const std::vector<std::pair<InpaintOptions, std::string>> cases{
      {{.mode = Mode::eed, .noisy = true}, "noisy data need the mode wavelet, spline or tv"},
      {{.wavelet = {.levels = 0}}, "the number of levels must be from 1 to 5"},
      {{.wavelet = {.threshold = kNan}}, "the threshold must be from 0.001 to 1e+06"},
      {{.wavelet = {.sigma = 17}}, "sigma must be from 0 to 16"},
      {{.wavelet = {.alpha = 0}}, "alpha must be from 0.001 to 1e+06"},
      {{.spline = {6}}, "the order must be from 2 to 5"},
      {{.epsilon = -1}, "epsilon must be from 0.001 to 1e+06"},
      {{.stop = {.max_iterations = 0}}, "the number of iterations must be from 1 to 1e+06"},
  };
  for (const auto& [options, message] : cases) {
    try {
      std::ignore = inpaint(scene({4, 4}), scratched({4, 4}), options);
      ADD_FAILURE() << message;
    } catch (const Error& error) {
      EXPECT_EQ(error.code(), ErrorCode::invalid_argument);
      EXPECT_EQ(error.what(), message);
    }
  }
}

}  // namespace
}  // namespace stipple::testing
