#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

#include "stipple/decode.h"
#include "stipple/encode.h"
#include "tests/residual/support.h"
#include "tests/support/corpus.h"

namespace stipple::testing {
namespace {

// A random picture with random holes, and a random way to encode it.
struct GuaranteeCase {
  Image image;
  EncodeOptions options;

  explicit GuaranteeCase(Random& random) : image(random_picture(random)) {
    const HoleMap holes = punch_holes(image, random);
    options.no_data.assign(holes.values.begin(), holes.values.end());
    options.effort = random.below(8) == 0 ? 4 : 1;
    constexpr std::array kModes{Mode::homogeneous, Mode::biharmonic, Mode::eed, Mode::wavelet,
                                Mode::spline};
    if (random.below(2) == 0) options.edges = random.below(2) == 0;
    if (random.below(3) == 0) options.mode = kModes[random.below(kModes.size())];
    if (random.below(3) == 0) options.samples = Samples::means;
    if (random.below(8) == 0) {
      options.samples = Samples::points;
      options.mode = random.below(2) == 0 ? Mode::homogeneous : Mode::eed;
      options.effort = 1;
    }
  }

  [[nodiscard]] bool is_hole(int value) const {
    return std::ranges::count(options.no_data, value) > 0;
  }

  [[nodiscard]] std::vector<int> round_trip() const {
    return values_of(decode(encode(image, options, {.threads = 1}).file, {.threads = 1}));
  }

  // Checks the holes, and returns the largest error.
  [[nodiscard]] int checked_error() const {
    const std::vector<int> before = values_of(image);
    const std::vector<int> after = round_trip();
    int largest = 0;
    int changed_holes = 0;
    for (std::size_t i = 0; i < before.size(); ++i) {
      largest = std::max(largest, std::abs(after.at(i) - before[i]));
      if (before[i] != after[i] && (is_hole(before[i]) || is_hole(after[i]))) ++changed_holes;
    }
    EXPECT_EQ(changed_holes, 0);
    return largest;
  }
};

int random_bound(const Image& image, Random& random) {
  return random.below(image.max_value + 2) >> random.below(8);
}

// Calls `check` with a generator for each seed. GTEST_RANDOM_SEED chooses other seeds.
template <class Check>
void for_seeds(int count, const Check& check) {
  const int first = count * GTEST_FLAG_GET(random_seed);
  for (int seed = first; seed < first + count; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    check(random);
  }
}

TEST(Guarantees, EveryErrorIsWithinTheBound) {
  for_seeds(60, [](Random& random) {
    GuaranteeCase given(random);
    const int bound = random_bound(given.image, random);
    given.options.target = MaxError{bound + 0.9 * random.unit()};
    EXPECT_LE(given.checked_error(), bound);
  });
}

TEST(Guarantees, HolesNeitherComeNorGoAtAnyTarget) {
  for_seeds(24, [](Random& random) {
    GuaranteeCase given(random);
    given.options.no_data.push_back(values_of(given.image).back());
    // The map of holes can take a bit or two for each sample.
    const std::array<Target, 3> targets{Quality{100.0 * random.unit()},
                                        Psnr{10 + 50.0 * random.unit()},
                                        Bytes{40 + given.image.sample_count() / 3}};
    given.options.target = targets[random.below(targets.size())];
    EXPECT_LE(given.checked_error(), given.image.max_value);
  });
}

TEST(Guarantees, WhatTheHolesHoldHasNoEffectOnOtherSamples) {
  for_seeds(16, [](Random& random) {
    GuaranteeCase given(random);
    const Image picture = given.image;
    given.options.no_data = {0, static_cast<double>(picture.max_value)};
    given.options.target = Quality{100.0 * random.unit()};
    if (random.below(2) == 0) given.options.target = MaxError{1.0 + random_bound(picture, random)};
    const auto as_holes = [&](std::vector<int> values, int hole) {
      std::ranges::replace_if(
          values, [&](int value) { return given.is_hole(value); }, hole);
      return values;
    };
    const auto decoded_with = [&](int hole) {
      given.image = image_of({picture.width, picture.height}, picture.channels, picture.max_value,
                             as_holes(values_of(picture), hole));
      return as_holes(given.round_trip(), 0);
    };
    EXPECT_EQ(decoded_with(0), decoded_with(picture.max_value));
  });
}

TEST(Guarantees, AFlatSurfaceStaysFlatUpToItsHoles) {
  for_seeds(12, [](Random& random) {
    GuaranteeCase given(random);
    std::vector<int> values(30 * 20);
    for (int& value : values) value = random.below(4) == 0 ? 0 : 200;
    given.image = image_of({30, 20}, 1, 255, values);
    given.options.no_data = {0};
    given.options.target = Quality{10};
    std::vector<int> valid = given.round_trip();
    std::erase(valid, 0);
    EXPECT_EQ(std::ranges::min(valid), std::ranges::max(valid));
  });
}

TEST(Guarantees, APatternIsExactWhereThatFits) {
  constexpr int kSide = 160;
  for (const int cell : {1, 4}) {
    std::vector<int> values(std::size_t{kSide} * kSide);
    for (int i = 0; i < kSide * kSide; ++i)
      values[i] = (i % kSide / cell + i / kSide / cell) % 2 * 255;
    const Image board = image_of({kSide, kSide}, 1, 255, values);
    const EncodeOptions options{.target = Bytes{200}, .effort = 1, .edges = false};
    EXPECT_EQ(values_of(decode(encode(board, options).file)), values) << cell;
  }
}

TEST(Guarantees, FloatsKeepTheBoundInTheirOwnUnits) {
  Random random(1);
  Image image = Image::floats(23, 17, 1);
  auto& samples = std::get<std::vector<float>>(image.samples);
  for (float& sample : samples) sample = 40 * random.unit() - 7;
  for (const double bound : {0.001, 0.05, 3.0}) {
    const Image decoded = decode(encode(image, {.target = MaxError{bound}, .effort = 1}).file);
    auto next = std::get<std::vector<float>>(decoded.samples).begin();
    for (const double sample : samples) ASSERT_NEAR(*next++, sample, bound);
  }
}

TEST(Guarantees, HolesAreSuggestedForTheCorpusDepthMapsAlone) {
  SKIP_WITHOUT_CORPUS();
  for (const std::string folder : {"depth", "depth16", "grey", "graphic", "thumb"}) {
    for (const auto& entry : std::filesystem::directory_iterator(corpus_path(folder))) {
      const Image image = corpus_image(folder + "/" + entry.path().filename().string());
      const std::vector<double> holes(folder.starts_with("depth") ? 1 : 0, 0.0);
      EXPECT_EQ(suggest_no_data(image), holes) << entry.path();
    }
  }
}

}  // namespace
}  // namespace stipple::testing
