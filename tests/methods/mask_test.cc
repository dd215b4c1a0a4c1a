#include "methods/inpaint/mask.h"

#include <gtest/gtest.h>

#include "tests/support/machines.h"

namespace stipple::testing {
namespace {

std::vector<float> known_in_row(int channels, std::vector<std::uint8_t> samples, bool invert) {
  const int width = static_cast<int>(samples.size()) / channels;
  const Image mask{
      .width = width, .height = 1, .channels = channels, .samples = std::move(samples)};
  return samples_of(known_pixels(mask, {width, 1}, invert));
}

TEST(KnownPixels, HaveSomeColourAndAreNotTransparent) {
  using Row = std::vector<float>;
  EXPECT_EQ(known_in_row(1, {0, 1, 255}, false), (Row{0, 1, 1}));
  EXPECT_EQ(known_in_row(2, {0, 255, 9, 0, 9, 1}, false), (Row{0, 0, 1}));
  EXPECT_EQ(known_in_row(3, {0, 0, 0, 1, 0, 0, 0, 0, 1}, false), (Row{0, 1, 1}));
  EXPECT_EQ(known_in_row(4, {0, 0, 0, 255, 9, 9, 9, 0, 9, 0, 0, 1}, false), (Row{0, 0, 1}));
  EXPECT_EQ(known_in_row(2, {0, 255, 9, 0, 9, 1}, true), (Row{1, 1, 0}));
}

}  // namespace
}  // namespace stipple::testing
