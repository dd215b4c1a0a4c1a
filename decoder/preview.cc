#include "stipple/preview.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "codec/base/pixel_view.h"

namespace stipple {
namespace {

using Colour = std::array<std::uint8_t, 3>;

// Lightness rises steadily, so that the order shows in print and to the colour-blind.
constexpr auto kRamp = std::to_array<Colour>(
    {{20, 20, 80}, {30, 75, 150}, {20, 130, 150}, {50, 175, 110}, {170, 205, 60}, {255, 240, 160}});
constexpr Colour kUnknown{255, 0, 255};

Colour false_colour(double share) {
  const double place = (share > 0 ? std::min(share, 1.0) : 0) * (kRamp.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(place), kRamp.size() - 2);
  const double rest = place - static_cast<double>(stop);
  Colour colour;
  for (std::size_t c = 0; c < colour.size(); ++c)
    colour[c] = static_cast<std::uint8_t>(
        std::rint(kRamp[stop][c] * (1 - rest) + kRamp[stop + 1][c] * rest));
  return colour;
}

// The first channel, with NaN where it is unknown.
std::vector<double> known_numbers(const Raster& raster, std::span<const double> no_data) {
  const PixelView pixels = view_of(raster);
  const Metadata& metadata = raster.metadata;
  std::vector<double> numbers(pixels.size().area());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const double number = number_of(pixels.type(), pixels.key_at(i * pixels.layout.channels));
    const bool is_unknown = std::isinf(number) || number == metadata.no_data ||
                            std::find(no_data.begin(), no_data.end(), number) != no_data.end() ||
                            (!metadata.mask.empty() && metadata.mask[i] == 0);
    numbers[i] = is_unknown ? NAN : number;
  }
  return numbers;
}

Raster in_false_colour(const Raster& raster, std::span<const double> no_data) {
  const std::vector<double> numbers = known_numbers(raster, no_data);
  std::vector<double> known = numbers;
  std::erase_if(known, [](double number) { return std::isnan(number); });
  const auto percentile = [&](std::size_t percent) {
    if (known.empty()) return 0.0;
    const auto place = known.begin() + static_cast<std::ptrdiff_t>(known.size() * percent / 100);
    std::nth_element(known.begin(), place, known.end());
    return *place;
  };
  const double low = percentile(1);
  const double high = percentile(99);
  Raster picture = make_raster({raster.layout.width, raster.layout.height, 3});
  auto next = picture.bytes.begin();
  for (const double number : numbers) {
    const Colour colour =
        std::isnan(number) ? kUnknown : false_colour((number - low) / (high - low));
    next = std::copy(colour.begin(), colour.end(), next);
  }
  return picture;
}

}  // namespace

Raster draw_preview(const Raster& raster, std::span<const double> no_data) {
  const PixelLayout layout = view_of(raster).layout;
  const Metadata& metadata = raster.metadata;
  check_metadata(metadata, layout);
  const bool is_colour = layout.channels >= 3 && layout.max_value > 0;
  const bool is_grey = layout.type == SampleType::uint8 && no_data.empty() && !metadata.no_data;
  if (!is_colour && !is_grey && metadata.palette.empty()) return in_false_colour(raster, no_data);
  const bool is_transparent =
      has_alpha(layout, metadata) ||
      std::ranges::any_of(metadata.palette,
                          [](const PaletteColour& colour) { return colour[3] != UINT16_MAX; });
  Raster picture = make_raster({layout.width, layout.height, is_transparent ? 4 : 3});
  write_raster(raster, std::as_writable_bytes(std::span(picture.bytes)), picture.layout);
  return picture;
}

}  // namespace stipple
