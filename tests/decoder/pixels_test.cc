#include "stipple/pixels.h"

#include <gtest/gtest.h>

#include <cmath>

#include "stipple/checks.h"
#include "stipple/error.h"
#include "tests/support/errors.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

template <class Sample>
std::vector<Sample> written(const Image& image, int channels, SampleType type) {
  std::vector<Sample> samples(image.pixel_count() * channels);
  write_pixels(image, std::as_writable_bytes(std::span(samples)),
               {image.width, image.height, channels, type});
  return samples;
}

TEST(Pixels, SurviveAnOddAddressAndStrideAndSpareThePadding) {
  constexpr std::byte kPadding{0xAA};
  for (const Image& image : {scene({5, 3}, 3), scene({5, 3}, 2, 1000),
                             Image{2, 2, 1, 1, std::vector{0.F, -1.F, 2.F, .5F}}}) {
    PixelLayout layout = layout_of(image);
    layout.stride += 3;
    std::vector<std::byte> memory(1 + bytes_needed(layout), kPadding);
    const auto rows = std::span(memory).subspan(1);
    write_pixels(image, rows, layout);
    EXPECT_EQ(read_pixels(rows, layout), image);
    EXPECT_EQ(rows[layout.stride - 3], kPadding);
    EXPECT_EQ(rows[layout.stride - 1], kPadding);
  }
}

TEST(Pixels, AreScaledAndGainOrLoseChannels) {
  using Octets = std::vector<std::uint8_t>;
  using Words = std::vector<std::uint16_t>;
  const Image grey_alpha{1, 1, 2, 1000, Words{500, 1000}};
  EXPECT_EQ(written<std::uint8_t>(grey_alpha, 4, SampleType::uint8), (Octets{128, 128, 128, 255}));
  EXPECT_EQ(written<float>(grey_alpha, 1, SampleType::float32), std::vector{0.5F});
  const Image colour{1, 1, 3, 255, Octets{0, 1, 255}};
  EXPECT_EQ(written<std::uint16_t>(colour, 4, SampleType::uint16), (Words{0, 257, 65535, 65535}));
  const Image floats{4, 1, 1, 1, std::vector{-1.F, 0.2F, INFINITY, NAN}};
  EXPECT_EQ(written<std::uint8_t>(floats, 1, SampleType::uint8), (Octets{0, 51, 255, 0}));
  EXPECT_EQ(error_of([&] { return written<std::uint8_t>(colour, 1, SampleType::uint8); }),
            ErrorCode::invalid_argument);
}

TEST(Pixels, AboveWhiteMakeNoImage) {
  Image image{2, 1, 1, 300, std::vector<std::uint16_t>{0, 300}};
  const auto check = [&] { check_image(image, {}); };
  EXPECT_EQ(error_of(check), std::nullopt);
  image.max_value = 299;
  EXPECT_EQ(error_of(check), ErrorCode::invalid_argument);
}

TEST(Pixels, AreReadOnlyByALayoutThatFits) {
  const std::vector<std::uint16_t> samples{1, 2, 3, 200};
  const auto read = [&](const PixelLayout& layout) {
    return read_pixels(std::as_bytes(std::span(samples)), layout);
  };
  constexpr SampleType kWide = SampleType::uint16;
  EXPECT_EQ(read({2, 2, 1, kWide, 200}),
            (Image{2, 2, 1, 200, std::vector<std::uint8_t>{1, 2, 3, 200}}));
  for (const PixelLayout& layout : {PixelLayout{2, 2, 1, kWide, 199},
                                    {2, 3, 1, kWide},
                                    {-2, 2, 1, kWide},
                                    {1, 1, 5},
                                    {2, 2, 1, kWide, 0, 3},
                                    {2, 2, 1, SampleType::uint8, 256},
                                    {1, 1, 1, static_cast<SampleType>(9)}}) {
    EXPECT_EQ(error_of([&] { return read(layout); }), ErrorCode::invalid_argument);
  }
  EXPECT_EQ(error_of([&] {
              return read({1, 3, 1, kWide, 0, SIZE_MAX / 2 + 1});
            }),
            ErrorCode::limit_exceeded);
}

}  // namespace
}  // namespace stipple::testing
