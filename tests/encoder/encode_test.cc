#include "stipple/encode.h"

#include <gtest/gtest.h>

#include <cmath>

#include "codec/random.h"
#include "codec/samples.h"
#include "stipple/compare.h"
#include "stipple/decode.h"
#include "tests/support/corpus.h"
#include "tests/support/errors.h"
#include "tests/support/machines.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

enum class Content { scene, noise, flat, checkerboard };

Image picture(Content content, Size size, int channels, int max_value) {
  if (content == Content::scene) return scene(size, channels, max_value);
  Planes planes;
  for (int channel = 0; channel < channels; ++channel) {
    Plane& plane = planes.emplace_back(noise(size, channel));
    if (content == Content::flat) plane.fill(plane.at(0, 0));
    for (int y = 0; y < size.height && content == Content::checkerboard; ++y) {
      for (int x = 0; x < size.width; ++x) plane.at(x, y) = (x + y) % 2 == 0 ? kWhite : 0;
    }
  }
  Image image = Image::integers(size.width, size.height, channels, max_value);
  ThreadPool pool;
  write_samples(planes, image, pool);
  return image;
}

// Calls body(image, mode, random) on awkward pictures of every layout.
template <class Body>
void for_random_pictures(int count, const Body& body) {
  constexpr std::array<Size, 6> kSizes{{{1, 1}, {1, 64}, {64, 1}, {5, 3}, {24, 17}, {40, 32}}};
  for (int run = 0; run < count; ++run) {
    SCOPED_TRACE(run);
    Random random(run);
    const auto content = static_cast<Content>(random.below(4));
    const int channels = random.between(1, 4);
    const int max_value = std::array{255, 255, 65535, 15}[random.below(4)];
    body(picture(content, kSizes[run % kSizes.size()], channels, max_value),
         static_cast<Mode>(run % kCodecModeNames.size()), random);
  }
}

TEST(Encode, FillsAByteTargetUnlessTheImageIsExact) {
  for_random_pictures(60, [](const Image& image, Mode mode, Random& random) {
    const double most = 40 + 3.0 * static_cast<double>(image.sample_count());
    const auto budget = static_cast<std::size_t>(12 * std::pow(most / 12, random.unit()));
    const Encoded encoded = encode(image, {Bytes{budget}, 1, mode}, {.threads = 1});
    ASSERT_LE(encoded.file.size(), budget);
    if (decode(encoded.file) == image) return;
    EXPECT_GE(encoded.file.size() + std::max<std::size_t>(budget / 50, 8), budget);
  });
}

TEST(Encode, MeetsAnyPsnrAndReportsWhatDecodingGives) {
  for_random_pictures(60, [](const Image& image, Mode mode, Random& random) {
    const double floor = 3 + 110 * random.unit() * random.unit();
    const Encoded encoded = encode(image, {Psnr{floor}, 1, mode}, {.threads = 1});
    const Image decoded = decode(encoded.file);
    EXPECT_EQ(decoded.max_value, image.max_value);
    EXPECT_EQ(psnr(image, decoded), encoded.psnr);
    EXPECT_GE(encoded.psnr, floor);
  });
}

TEST(Encode, SpendsLittleBeyondAPsnrTarget) {
  EXPECT_NEAR(encode(scene({96, 80}, 3), {Psnr{33}, 1}).psnr, 33.15, 0.15);
}

TEST(Encode, SpendsATinyBudgetOnALargerImage) {
  EXPECT_GE(encode(scene({200, 160}), {Bytes{22}, 1}).file.size(), 14);
}

// Uniform quantisation alone gives 46.4 dB at a step of 4, in 6 bits a sample.
TEST(Encode, StoresEveryPixelCoarselyWhereThatIsBest) {
  EXPECT_LT(encode(picture(Content::noise, {40, 40}, 1, 255), {Psnr{46}, 1}).file.size(),
            40 * 40 * 7 / 8);
}

TEST(Encode, CanBeExactAtEveryDepthAndLayout) {
  for (const int max_value : {1, 255, 1000, 65535}) {
    for (int channels = 1; channels <= 4; ++channels) {
      const Image image = picture(Content::noise, {16, 12}, channels, max_value);
      EXPECT_TRUE(decode(encode(image, {Psnr{400}, 1}).file) == image)
          << max_value << " x " << channels;
    }
  }
}

TEST(Encode, KeepsTheLargestFloatsFinite) {
  Image image = Image::floats(3, 1, 1);
  image.samples = std::vector<float>{0, 3.4e38F, 3.4e38F};
  EXPECT_TRUE(std::isfinite(encode(image, {Quality{20}, 1}).psnr));
}

TEST(Encode, ReachesAThinLineBetweenTheSitesOfItsFirstLattice) {
  Image image = scene({192, 192});
  std::fill_n(std::get<0>(image.samples).begin() + 97 * 192, 192, 0);
  EXPECT_LT(encode(image, {Psnr{30}, 1}).file.size(), 600);
}

TEST(Encode, AFlatImageIsExactInAFewBytes) {
  const Encoded encoded = encode(picture(Content::flat, {90, 70}, 3, 255), {Bytes{2000}, 1});
  EXPECT_TRUE(std::isinf(encoded.psnr));
  EXPECT_LT(encoded.file.size(), 50);
}

TEST(Encode, SizeAndPsnrRiseWithQuality) {
  const Image image = scene({64, 48}, 3);
  Encoded lower;
  for (const double quality : {0, 25, 50, 75, 100}) {
    const Encoded higher = encode(image, {Quality{quality}, 1});
    EXPECT_GT(higher.file.size(), lower.file.size()) << quality;
    EXPECT_GT(higher.psnr, lower.psnr) << quality;
    lower = higher;
  }
  EXPECT_GT(lower.psnr, 45);
}

TEST(Encode, EffortAndEdgeEnhancementPay) {
  const Image image = scene({80, 64});
  const auto psnr_of = [&](int effort, Mode mode) {
    return encode(image, {Bytes{200}, effort, mode}).psnr;
  };
  const double quick = psnr_of(1, Mode::eed);
  const double homogeneous = psnr_of(1, Mode::homogeneous);
  EXPECT_GT(psnr_of(4, Mode::eed), quick + 1);
  EXPECT_GT(quick, homogeneous + 1);
  for (const Mode mode : {Mode::biharmonic, Mode::wavelet, Mode::spline})
    EXPECT_GT(psnr_of(1, mode), homogeneous - 1.5);
}

TEST(Encode, KeepsFloatsOutsideTheNominalRange) {
  Image image = Image::floats(4, 1, 1);
  image.samples = std::vector<float>{-2, 0.12345F, 0.5F, 6};
  const Image decoded = decode(encode(image, {Psnr{70}, 1}).file);
  ASSERT_TRUE(decoded.is_float());
  EXPECT_LT(compare(image, decoded).largest_error, 1e-3);
  EXPECT_EQ(error_of([&] { return encode(image, {Psnr{200}, 1}); }), ErrorCode::impossible_target);
  std::get<2>(image.samples)[1] = NAN;
  EXPECT_EQ(error_of([&] { return encode(image); }), ErrorCode::unsupported);
}

TEST(Encode, GivesTheSameFileAndPixelsOnEveryMachine) {
  const Image image = scene({500, 20}, 3);  // Wide enough for several windows.
  EXPECT_TRUE(same_on_every_machine([&](int threads) {
    const Encoded encoded = encode(image, {Bytes{500}, 1}, {threads});
    return std::pair(encoded.file, decode(encoded.file, {threads}));
  }));
}

TEST(Encode, TheSeedChangesTheFile) {
  const Image image = scene({40, 40});
  EXPECT_NE(encode(image, {Bytes{99}, 1, {}, 1}).file, encode(image, {Bytes{99}, 1, {}, 2}).file);
}

TEST(Encode, RefusesWhatItCannotDo) {
  const auto refusal = [](const EncodeOptions& options) {
    return error_of([&] { return encode(scene({8, 8}), options); });
  };
  EXPECT_EQ(refusal({Bytes{7}}), ErrorCode::impossible_target);
  EXPECT_EQ(refusal({Bytes{8}, 1}), std::nullopt);
  EXPECT_EQ(refusal({Quality{101}}), ErrorCode::invalid_argument);
  EXPECT_EQ(refusal({BitsPerPixel{NAN}}), ErrorCode::invalid_argument);
  EXPECT_EQ(refusal({.effort = 0}), ErrorCode::invalid_argument);
  EXPECT_EQ(refusal({.mode = Mode::tv}), ErrorCode::unsupported);
  EXPECT_EQ(error_of([] { return encode({2, 2, 1, 255, {}}); }), ErrorCode::invalid_argument);
}

TEST(Encode, ReportsProgressAndCanBeCancelled) {
  std::vector<double> reports;
  Runtime runtime;
  runtime.progress = [&](double done) {
    reports.push_back(done);
    return true;
  };
  std::ignore = encode(scene({30, 30}), {.effort = 1}, runtime);
  EXPECT_TRUE(std::ranges::is_sorted(reports));
  EXPECT_EQ(reports.back(), 1);
  runtime.progress = [](double done) { return done < 0.1; };
  EXPECT_EQ(error_of([&] { return encode(scene({30, 30}), {}, runtime); }), ErrorCode::cancelled);
}

TEST(Encode, BeatsJpeg2000OnTruiEvenAtLowEffort) {
  SKIP_WITHOUT_CORPUS();
  EXPECT_GT(encode(corpus_image("grey/trui.png"), {Bytes{1638}, 2, Mode::eed}).psnr, 32.5);
}

}  // namespace
}  // namespace stipple::testing
