#include "tools/io/convert.h"

#include <cmath>
#include <vector>

#include "codec/base/pixel_view.h"

namespace stipple::io {
namespace {

Image converted(const Image& image, Image result) {
  std::visit(
      [&](auto& samples) {
        write_pixels(image, std::as_writable_bytes(std::span(samples)), layout_of(result));
      },
      result.samples);
  return result;
}

}  // namespace

Image to_integers(const Image& image, int max_value) {
  return converted(image, Image::integers(image.width, image.height, image.channels, max_value));
}

Image to_floats(const Image& image) {
  return converted(image, Image::floats(image.width, image.height, image.channels));
}

Raster rescaled(const Raster& raster, SampleType type, int max_value) {
  const PixelLayout& from = raster.layout;
  Raster result = make_raster({from.width, from.height, from.channels, type, max_value});
  write_raster(raster, std::as_writable_bytes(std::span(result.bytes)), result.layout);
  return result;
}

std::optional<Raster> with_same_values(const Raster& raster, SampleType type) {
  const PixelView pixels = view_of(raster);
  const TypeFacts& facts = facts_of(type);
  Raster result =
      make_raster({pixels.layout.width, pixels.layout.height, pixels.layout.channels, type});
  std::vector<Key> row;
  for (int y = 0; y < pixels.layout.height; ++y) {
    pixels.load_row(y, row);
    for (Key& key : row) {
      const double number = number_of(pixels.type(), key);
      key = facts.is_float() ? key_of_number(type, number) : nearest_key(type, number);
      if (number_of(type, key) != number && !(facts.is_float() && std::isnan(number)))
        return std::nullopt;
    }
    store_keys(type, row, &result.bytes[y * result.layout.stride]);
  }
  return result;
}

void invert(Raster& raster) {
  const PixelLayout& layout = raster.layout;
  const auto flip = [&](auto samples) {
    const std::size_t step = has_alpha(layout, raster.metadata) ? 2 : 1;
    for (std::size_t i = 0; i < samples.size(); i += step)
      samples[i] = layout.max_value - samples[i];
  };
  if (layout.type == SampleType::uint8) flip(raster.samples<std::uint8_t>());
  if (layout.type == SampleType::uint16) flip(raster.samples<std::uint16_t>());
}

}  // namespace stipple::io
