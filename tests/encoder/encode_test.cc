#include "stipple/encode.h"

#include <gtest/gtest.h>

#include <cmath>

#include "codec/base/random.h"
#include "codec/base/samples.h"
#include "stipple/compare.h"
#include "stipple/decode.h"
#include "tests/support/corpus.h"
#include "tests/support/errors.h"
#include "tests/support/machines.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

EncodeOptions points(Target target, int effort = 1, std::optional<Mode> mode = std::nullopt) {
  return {.target = target, .effort = effort, .mode = mode, .samples = Samples::points};
}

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

// Calls body(image, options, random) on awkward pictures of every layout.
template <class Body>
void for_random_pictures(int count, const Body& body) {
  constexpr std::array<Size, 6> kSizes{{{1, 1}, {1, 64}, {64, 1}, {5, 3}, {24, 17}, {40, 32}}};
  for (int run = 0; run < count; ++run) {
    SCOPED_TRACE(run);
    Random random(run);
    const auto content = static_cast<Content>(random.below(4));
    const int channels = random.between(1, 4);
    const int max_value = std::array{255, 255, 65535, 15}[random.below(4)];
    EncodeOptions options{.effort = 1};
    if (run % 2 == 0) {
      options.mode = static_cast<Mode>(random.below(kCodecModeNames.size()));
      options.samples = run % 4 == 0 ? Samples::points : Samples::means;
    }
    if (random.below(4) == 0) options.edges = random.below(2) == 0;
    body(picture(content, kSizes[random.below(kSizes.size())], channels, max_value), options,
         random);
  }
}

TEST(Encode, FillsAByteTargetUnlessTheImageIsExact) {
  for_random_pictures(60, [](const Image& image, EncodeOptions options, Random& random) {
    const double most = 40 + 3.0 * static_cast<double>(image.sample_count());
    // The map of opacity is in every file.
    const double least =
        12 + static_cast<double>(image.channels % 2 == 0 ? 12 + image.pixel_count() / 4 : 0);
    const auto budget = static_cast<std::size_t>(least * std::pow(most / least, random.unit()));
    options.target = Bytes{budget};
    const Encoded encoded = encode(image, options, {.threads = 1});
    ASSERT_LE(encoded.file.size(), budget);
    if (mean_squared_error(image, decode(encoded.file)) == 0) return;
    EXPECT_GE(encoded.file.size() + std::max<std::size_t>(budget / 50, 8), budget);
  });
}

TEST(Encode, MeetsAnyPsnrAndReportsWhatDecodingGives) {
  for_random_pictures(60, [](const Image& image, EncodeOptions options, Random& random) {
    const double floor = 3 + 110 * random.unit() * random.unit();
    options.target = Psnr{floor};
    const Encoded encoded = encode(image, options, {.threads = 1});
    const Image decoded = decode(encoded.file);
    EXPECT_EQ(decoded.max_value, image.max_value);
    EXPECT_DOUBLE_EQ(psnr(image, decoded), encoded.psnr);
    EXPECT_GE(encoded.psnr, floor);
  });
}

TEST(Encode, SpendsLittleBeyondAPsnrTarget) {
  EXPECT_NEAR(encode(scene({96, 80}, 3), {.target = Psnr{33}, .effort = 1, .edges = false}).psnr,
              33.15, 0.15);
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
      EXPECT_TRUE(decode(encode(image, {MaxError{0}, 1}).file) == image)
          << max_value << " x " << channels;
    }
  }
}

TEST(Encode, ReachesAThinLineBetweenTheSitesOfItsFirstLattice) {
  Image image = scene({192, 192});
  std::fill_n(std::get<0>(image.samples).begin() + 97 * 192, 192, 0);
  EXPECT_LT(encode(image, points(Psnr{30})).file.size(), 600);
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

TEST(Encode, EffortAndEdgeEnhancementPayWithPoints) {
  const Image image = scene({80, 64});
  const auto psnr_of = [&](int effort, Mode mode) {
    return encode(image, points(Bytes{200}, effort, mode)).psnr;
  };
  const double quick = psnr_of(1, Mode::eed);
  const double homogeneous = psnr_of(1, Mode::homogeneous);
  EXPECT_GT(psnr_of(4, Mode::eed), quick + 1);
  EXPECT_GT(quick, homogeneous + 1);
  for (const Mode mode : {Mode::biharmonic, Mode::wavelet, Mode::spline})
    EXPECT_GT(psnr_of(1, mode), homogeneous - 1.5);
}

TEST(Encode, EffortPaysWithMeansForEveryKindOfTarget) {
  const Image image = scene({64, 48}, 3);
  const auto at = [&](Target target, int effort) {
    return encode(image, {.target = target, .effort = effort, .mode = Mode::biharmonic});
  };
  EXPECT_GT(at(Bytes{300}, 5).psnr, at(Bytes{300}, 1).psnr + 0.1);
  EXPECT_LT(at(Psnr{36}, 5).file.size(), at(Psnr{36}, 1).file.size());
}

TEST(Encode, GivesTheSameFileAndPixelsOnEveryMachine) {
  const Image image = scene({500, 20}, 3);  // Wide enough for several windows.
  for (const EncodeOptions& options : {points(Bytes{500}), EncodeOptions{Bytes{500}, 1}}) {
    EXPECT_TRUE(same_on_every_machine([&](int threads) {
      const Encoded encoded = encode(image, options, {threads});
      return std::pair(encoded.file, decode(encoded.file, {threads}));
    }));
  }
}

TEST(Encode, TheSeedChangesTheSearchForPoints) {
  const Image image = scene({40, 40});
  EncodeOptions other = points(Bytes{99});
  other.seed = 1;
  EXPECT_NE(encode(image, points(Bytes{99})).file, encode(image, other).file);
}

TEST(Encode, WritesTheLosslessFileWhereItFitsOrIsSmaller) {
  const Image image = picture(Content::checkerboard, {48, 48}, 3, 255);
  const std::size_t lossless = encode(image, {MaxError{0}}).file.size();
  EXPECT_TRUE(std::isinf(encode(image, {Bytes{lossless}, 2}).psnr));
  for (const Target target : {Target(Quality{100}), Target(Psnr{50})}) {
    const Encoded encoded = encode(image, {target, 2});
    EXPECT_LT(encoded.file.size(), lossless + (std::isinf(encoded.psnr) ? 1 : 0));
  }
}

TEST(Encode, ImportanceMovesBytesToTheMarkedHalf) {
  constexpr Size kSize{48, 48};
  const Image image = picture(Content::noise, kSize, 1, 255);
  Image map = Image::integers(kSize.width, kSize.height, 1);
  std::fill_n(std::get<0>(map.samples).begin(), kSize.area() / 2, 255);
  const auto top_half = [](Image whole) {
    whole.height /= 2;
    std::get<0>(whole.samples).resize(whole.sample_count());
    return whole;
  };
  for (const Samples samples : {Samples::means, Samples::points}) {
    EncodeOptions options{.target = Bytes{300}, .effort = 1, .samples = samples};
    const auto top_psnr = [&] {
      return psnr(top_half(image), top_half(decode(encode(image, options).file)));
    };
    const double even = top_psnr();
    options.importance = map;
    EXPECT_GT(top_psnr(), even + 1) << name_of(samples);
  }
  EXPECT_EQ(error_of([&] {
              return encode(scene({8, 8}), {.importance = map});
            }),
            ErrorCode::invalid_argument);
}

TEST(Encode, CarriesMetadataWithinTheByteTarget) {
  Image image = scene({40, 30}, 3);
  image.metadata = {.icc_profile = std::vector<std::uint8_t>(900, 7), .gamma = 50000};
  for (const Target target : {Target(Bytes{150}), Target(MaxError{0})})
    EXPECT_EQ(decode(encode(image, {target, 1}).file).metadata, image.metadata);
  EXPECT_LE(encode(image, {Bytes{150}, 1}).file.size(), 150);
}

TEST(Encode, RefusesWhatItCannotDo) {
  const auto refusal = [](const EncodeOptions& options) {
    return error_of([&] { return encode(scene({8, 8}), options); });
  };
  EXPECT_EQ(refusal({Bytes{8}}), ErrorCode::impossible_target);
  EXPECT_EQ(refusal({Bytes{9}, 1}), std::nullopt);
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
  EXPECT_GT(encode(corpus_image("grey/trui.png"), points(Bytes{1638}, 2)).psnr, 32.5);
  EXPECT_GT(encode(corpus_image("grey/trui.png"), {Bytes{1638}, 1}).psnr, 34.5);
}

}  // namespace
}  // namespace stipple::testing
