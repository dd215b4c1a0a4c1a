#include "tests/conformance/agreement.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "encoder/edges/with_edges.h"
#include "encoder/mode_decision.h"
#include "encoder/residual/with_residual.h"
#include "encoder/with_samples.h"
#include "format/container/file.h"
#include "format/opacity/opacity.h"
#include "stipple/decode.h"
#include "stipple/encode.h"
#include "tests/conformance/mutants.h"
#include "tests/support/drawings.h"

// The product's decoder against the one in tests/reference/. To try other mutants and invented
// files, pass --gtest_random_seed=N.

namespace stipple::testing {
namespace {

constexpr std::array kModes{Mode::homogeneous, Mode::biharmonic, Mode::eed, Mode::wavelet,
                            Mode::spline};

/// A mutant's header may name any size. Both decoders refuse those above this.
constexpr int kMutantPixels = 1 << 14;

std::mt19937 seeded_random() { return std::mt19937(GTEST_FLAG_GET(random_seed)); }

EncodeOptions sampled(Samples samples, Mode mode, double quality = 50) {
  return {.target = Quality{quality}, .effort = 2, .mode = mode, .samples = samples};
}

EncodeOptions with_edges(double quality) {
  return {.target = Quality{quality}, .effort = 3, .edges = true};
}

EncodeOptions bounded(double error) { return {.target = MaxError{error}, .effort = 3}; }

File encoded(const Drawing& drawing, EncodeOptions options, const Metadata& metadata = {}) {
  Image image = draw(drawing);
  image.metadata = metadata;
  if (drawing.holes) {
    options.no_data = image.is_float() ? std::vector{-9999.0} : std::vector{0.0, 1.0};
  }
  // The part that is asked for, even where another would be smaller.
  const Survey survey = survey_of(view_of(image), image.metadata, options);
  const Runtime runtime;
  Progress progress(runtime);
  ThreadPool pool;
  ModeDecision decision(survey, options, progress, pool);
  if (const std::optional<ErrorBound> bound = decision.bound()) {
    Code code = decision.job().source.skeleton;
    code[kOpacityPart].clear();
    return write_code(with_error_bound(decision.job(), code, static_cast<int>(bound->value)));
  }
  return write_code(*(options.edges == true ? encode_with_edges : encode_samples)(decision.job()));
}

bool has_part(const File& file, std::string_view name) {
  return std::ranges::count(inspect(file).parts, name, &PartInfo::name) > 0;
}

void expect_agreement(const File& file) {
  const Verdict verdict = decode_both_ways(file);
  EXPECT_TRUE(verdict.agree);
  EXPECT_TRUE(verdict.is_legal);
}

/// On a small file that has this part, and on mutants of it.
void expect_agreement_around(const File& file, std::string_view part) {
  constexpr int kMutants = 12;
  EXPECT_TRUE(has_part(file, part)) << part;
  expect_agreement(file);
  std::mt19937 random = seeded_random();
  random.discard(file.size());  // Other changes for each file.
  for (int n = 0; n < kMutants; ++n) {
    EXPECT_TRUE(decode_both_ways(mutant_of(file, random), kMutantPixels).agree);
  }
}

void expect_agreement_on_streams(const File& file, std::string_view part, std::size_t least) {
  EXPECT_TRUE(has_part(file, part)) << part;
  EXPECT_GE(sections_of(file).size(), least);
  expect_agreement(file);
}

TEST(Agreement, OnMeansAndPointsInEveryMode) {
  for (const Samples samples : {Samples::means, Samples::points}) {
    for (const Mode mode : kModes) {
      const int n = static_cast<int>(mode);
      expect_agreement_around(
          encoded({Look::photograph, 37 + n, 34 - n, 3}, sampled(samples, mode, 75)),
          name_of(samples));
      expect_agreement_around(encoded({Look::smooth, 30 + n, 41, 1 + n % 4, 65535 >> (3 * n)},
                                      sampled(samples, mode, 30)),
                              name_of(samples));
    }
  }
}

TEST(Agreement, OnTinyAndThinImages) {
  int n = 0;
  for (const auto& [width, height] :
       {std::pair{1, 1}, {2, 1}, {1, 3}, {2, 2}, {3, 5}, {33, 1}, {1, 34}, {2, 19}}) {
    for (const EncodeOptions& options :
         {sampled(Samples::means, kModes.at(n % 5), 80),
          sampled(Samples::points, kModes.at(n % 5), 80), with_edges(70), bounded(0), bounded(2)}) {
      expect_agreement(encoded({Look::photograph, width, height, 1 + n % 4}, options));
    }
    ++n;
  }
}

TEST(Agreement, OnEveryDepth) {
  for (int bits = 1; bits <= 16; ++bits) {
    const Drawing drawing{Look::photograph, 21, 18, 1 + bits % 4, (1 << bits) - 1};
    expect_agreement(encoded(drawing, sampled(Samples::means, Mode::homogeneous)));
    expect_agreement(encoded(drawing, bounded(0)));
  }
}

TEST(Agreement, OnEdges) {
  for (const Look look : {Look::sharp, Look::smooth, Look::photograph}) {
    for (int channels = 1; channels <= 4; ++channels) {
      const Drawing drawing{look, 53, 45, channels, channels == 2 ? 4095 : 255};
      expect_agreement_around(encoded(drawing, with_edges(channels % 2 == 0 ? 45 : 70)), "edges");
    }
  }
}

TEST(Agreement, OnEdgesUnderMeansAndPoints) {
  for (const Samples samples : {Samples::means, Samples::points}) {
    for (const int channels : {1, 3}) {
      EncodeOptions options = sampled(samples, Mode::biharmonic, 70);
      options.edges = true;
      const File file = encoded({Look::photograph, 47, 43, channels}, options);
      EXPECT_TRUE(has_part(file, name_of(samples)));
      expect_agreement_around(file, "edges");
    }
  }
}

TEST(Agreement, OnNoData) {
  for (const EncodeOptions& options :
       {sampled(Samples::means, Mode::eed), sampled(Samples::points, Mode::homogeneous),
        with_edges(60), bounded(0), bounded(3)}) {
    expect_agreement_around(encoded({Look::depth, 70, 31, 1, 4095, true}, options), "holes");
    expect_agreement_around(encoded({Look::smooth, 41, 29, 4, 255, true}, options), "holes");
  }
}

TEST(Agreement, OnOpacity) {
  for (const int channels : {2, 4}) {
    expect_agreement_around(
        encoded({Look::smooth, 44, 37, channels}, sampled(Samples::means, Mode::biharmonic, 80)),
        "opacity");
  }
}

TEST(Agreement, OnLosslessImagesAndErrorBounds) {
  for (const Look look : {Look::sharp, Look::smooth, Look::photograph, Look::depth}) {
    for (int channels = 1; channels <= 4; ++channels) {
      const Drawing drawing{look, 51, 27, channels, channels == 2 ? 65535 : 255};
      expect_agreement_around(encoded(drawing, bounded(0)), "residual");
      expect_agreement_around(encoded(drawing, bounded(channels == 2 ? 700 : channels)),
                              "residual");
    }
  }
}

TEST(Agreement, OnFloats) {
  for (const int channels : {1, 3}) {
    const Drawing drawing{Look::photograph, 39, 27, channels, kFloats, channels == 1};
    expect_agreement_around(encoded(drawing, sampled(Samples::means, Mode::spline)), "means");
    expect_agreement_around(encoded(drawing, with_edges(60)), "edges");
  }
}

TEST(Agreement, OnMetadata) {
  for (const Metadata& metadata : {
           Metadata{.srgb = RenderingIntent::absolute,
          .gamma = kSrgbGamma,
          .chromaticities = kSrgbChromaticities},
           Metadata{.gamma = 100000,
           .chromaticities = Chromaticities{1, 200, 30000, 4, 5, 6, 7, 8}},
           Metadata{.cicp = Cicp{9, 16, 0, 1}, .icc_profile = File(300, 7)},
       }) {
    expect_agreement_around(encoded({Look::sharp, 5, 4, 3}, bounded(0), metadata), "metadata");
  }
}

TEST(Agreement, OnInventedFiles) {
  constexpr int kFiles = 2000;
  std::mt19937 random = seeded_random();
  int legal = 0;
  for (int n = 0; n < kFiles; ++n) {
    const Verdict verdict = decode_both_ways(invented_file(random));
    EXPECT_TRUE(verdict.agree);
    if (verdict.is_legal) ++legal;
  }
  EXPECT_GT(legal, kFiles / 4);
  EXPECT_LT(legal, kFiles);
}

class LargeAgreement : public ::testing::Test {
  void SetUp() override {
#ifdef STIPPLE_SANITIZED
    GTEST_SKIP() << "a sanitized build takes long over large images";
#endif
  }
};

TEST_F(LargeAgreement, OnTheGoldenFiles) {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(STIPPLE_GOLDEN_FILES)) {
    std::ifstream stream(entry.path(), std::ios::binary);
    const Verdict verdict = decode_both_ways(File(std::istreambuf_iterator<char>(stream), {}));
    const std::string name = entry.path().filename().string();
    EXPECT_TRUE(verdict.agree) << name;
    EXPECT_NE(verdict.is_legal, name.starts_with("invalid-")) << name;
    ++files;
  }
  EXPECT_GT(files, 0);
}

TEST_F(LargeAgreement, OnMeansInSeveralStreams) {
  expect_agreement_on_streams(
      encoded({Look::sharp, 515, 511}, sampled(Samples::means, Mode::homogeneous, 20)), "means", 2);
}

TEST_F(LargeAgreement, OnPointsInSeveralStrips) {
  EncodeOptions options = sampled(Samples::points, Mode::homogeneous, 30);
  options.effort = 1;
  expect_agreement_on_streams(encoded({Look::sharp, 8193, 99}, options), "points", 3);
}

TEST_F(LargeAgreement, OnEdgesInSeveralTiles) {
  expect_agreement_on_streams(encoded({Look::smooth, 1027, 14}, with_edges(50)), "edges", 2);
  expect_agreement_on_streams(encoded({Look::sharp, 13, 1029, 3}, with_edges(50)), "edges", 2);
}

TEST_F(LargeAgreement, OnAResidualInSeveralStrips) {
  expect_agreement_on_streams(encoded({Look::photograph, 2, 6501, 4}, bounded(1)), "residual", 2);
}

TEST_F(LargeAgreement, OnHolesInSeveralBands) {
  const File file = encoded({Look::sharp, 2049, 1025, 1, 3, true}, bounded(0));
  expect_agreement_on_streams(file, "holes", 6);
}

}  // namespace
}  // namespace stipple::testing
