#include <gtest/gtest.h>

#include <cmath>

#include "codec/base/random.h"
#include "stipple/decode.h"
#include "stipple/encode.h"

namespace stipple::testing {
namespace {

constexpr int kDiscSide = 96;

// A white disc with a soft rim, over transparent noise.
Image disc_over_noise(int channels, std::uint64_t seed) {
  Image image = Image::integers(kDiscSide, kDiscSide, channels);
  Random random(seed);
  auto sample = std::get<0>(image.samples).begin();
  for (int y = 0; y < kDiscSide; ++y) {
    for (int x = 0; x < kDiscSide; ++x) {
      const auto alpha = static_cast<std::uint8_t>(
          255 * std::clamp(36 - std::hypot(x - 47.3, y - 48.1), 0.0, 1.0));
      for (int colour = 1; colour < channels; ++colour)
        *sample++ = alpha > 0 ? 255 : random.below(256);
      *sample++ = alpha;
    }
  }
  return image;
}

TEST(Alpha, HiddenColourCostsNothingAndLeavesNoHalo) {
  for (const int channels : {2, 4}) {
    const Encoded encoded = encode(disc_over_noise(channels, 1));
    EXPECT_LT(encoded.file.size(), 600);
    EXPECT_EQ(encoded.file, encode(disc_over_noise(channels, 2)).file);
    const std::vector<std::uint8_t> samples = std::get<0>(decode(encoded.file).samples);
    for (std::size_t i = 0; i < samples.size(); i += channels) {
      if (samples[i + channels - 1] == 0) continue;
      ASSERT_GE(*std::min_element(&samples[i], &samples[i + channels - 1]), 250);
    }
  }
}

TEST(Alpha, ItsEndsStayAndNoOtherValueReachesThem) {
  const Image image = disc_over_noise(4, 1);
  const auto& before = std::get<0>(image.samples);
  for (const EncodeOptions& options : {EncodeOptions{Quality{0}, 1},
                                       {Bytes{200}, 1},
                                       {Psnr{55}, 1},
                                       {MaxError{60}, 1},
                                       {.effort = 1, .samples = Samples::points},
                                       {.effort = 1, .edges = true},
                                       {.effort = 1, .no_data = {7}}}) {
    const std::vector<std::uint8_t> after =
        std::get<0>(decode(encode(image, options).file).samples);
    for (std::size_t i = 3; i < before.size(); i += 4) {
      ASSERT_EQ(before[i] == 0, after[i] == 0);
      ASSERT_EQ(before[i] == 255, after[i] == 255);
    }
  }
}

TEST(Alpha, ABoundOnEverySampleKeepsHiddenColour) {
  const Image image = disc_over_noise(2, 1);
  EXPECT_TRUE(decode(encode(image, {MaxError{0}, 1}).file) == image);
}

}  // namespace
}  // namespace stipple::testing
