// Conversions between layouts.

#include "decoder/pixels.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <string>
#include <vector>

#include "stipple/checks.h"
#include "stipple/error.h"

namespace stipple {
namespace {

bool both_have_white(SampleType a, SampleType b) {
  return facts_of(a).white > 0 && facts_of(b).white > 0;
}

// For a pair of which one has no white.
bool holds_every_value(const PixelLayout& from, const PixelLayout& to) {
  const TypeFacts& source = facts_of(from.type);
  const TypeFacts& target = facts_of(to.type);
  if (source.is_float()) return false;
  const Key highest = is_plain(from.type) ? from.max_value : source.highest;
  if (target.is_float()) return highest >> (target.mantissa_bits + 1) == 0;
  return source.lowest >= target.lowest &&
         highest <= (is_plain(to.type) ? to.max_value : target.highest);
}

Key stored_as(double value, const PixelLayout& layout) {
  if (!is_plain(layout.type)) return key_of_number(layout.type, value);
  return static_cast<Key>(value > 0 ? std::min<double>(value, layout.max_value) + 0.5
                                    : 0);  // NaN is 0.
}

void convert_rows(const PixelView& pixels, bool has_alpha, std::uint8_t* memory,
                  const PixelLayout& to) {
  const PixelLayout& from = pixels.layout;
  const bool rescales = both_have_white(from.type, to.type);
  const auto scaled = [&](double sample) {
    return stored_as(rescales ? sample * to.max_value / from.max_value : sample, to);
  };
  const int colours = to.channels >= 3 ? 3 : 1;
  const bool keeps_last = has_alpha || from.channels == to.channels;
  const Key opaque = stored_as(to.max_value, to);
  std::vector<double> numbers(pixels.row_samples());
  std::vector<Key> keys(static_cast<std::size_t>(to.width) * to.channels);
  for (int y = 0; y < to.height; ++y) {
    load_numbers(from.type, pixels.row(y), numbers);
    const double* pixel = numbers.data();
    for (auto next = keys.begin(); next != keys.end(); pixel += from.channels) {
      for (int c = 0; c < colours; ++c) *next++ = scaled(pixel[from.channels >= 3 ? c : 0]);
      if (to.channels > colours) *next++ = keeps_last ? scaled(pixel[from.channels - 1]) : opaque;
    }
    store_keys(to.type, keys, memory + y * to.stride);
  }
}

void write_view(const PixelView& pixels, const Metadata& metadata, std::span<std::byte> memory,
                const PixelLayout& layout) {
  const PixelLayout& from = pixels.layout;
  check_destination(from, memory.size(), layout);
  const PixelLayout to = spelt_out(layout);
  auto* const bytes = reinterpret_cast<std::uint8_t*>(memory.data());
  if (!metadata.palette.empty() && to.channels >= 3) {
    write_view(view_of(palette_colours(pixels, metadata)), {}, memory, to);
  } else if (packed(to) == from) {
    for (int y = 0; y < to.height; ++y)
      std::memcpy(bytes + y * to.stride, pixels.row(y), from.stride);
  } else {
    convert_rows(pixels, has_alpha(from, metadata), bytes, to);
  }
}

}  // namespace

void check_destination(const PixelLayout& from, std::size_t bytes, const PixelLayout& to) {
  const auto refuse = [](const std::string& why) { throw Error(ErrorCode::invalid_argument, why); };
  if (to.width != from.width || to.height != from.height) {
    refuse("the image is " + std::to_string(from.width) + "x" + std::to_string(from.height) +
           ", but the memory is laid out for " + std::to_string(to.width) + "x" +
           std::to_string(to.height));
  }
  check_memory(bytes, to);
  if (to.channels < 3 && from.channels >= 3) refuse("a colour image needs 3 or 4 channels");
  if (!both_have_white(from.type, to.type) && !holds_every_value(from, spelt_out(to))) {
    refuse("the samples are " + std::string(name_of(from.type)) + ", whose values " +
           std::string(name_of(to.type)) + " cannot hold");
  }
}

Raster palette_colours(const PixelView& indices, const Metadata& metadata) {
  constexpr int kNarrow = 257;
  constexpr PaletteColour kBeyondTheEnd{0, 0, 0, UINT16_MAX};
  check_metadata(metadata, indices.layout);
  bool is_opaque = true;
  int unit = kNarrow;
  for (const PaletteColour& colour : metadata.palette) {
    is_opaque = is_opaque && colour[3] == UINT16_MAX;
    for (const int sample : colour) unit = sample % kNarrow == 0 ? unit : 1;
  }
  Raster raster = make_raster({indices.layout.width, indices.layout.height, is_opaque ? 3 : 4,
                               unit == 1 ? SampleType::uint16 : SampleType::uint8});
  raster.metadata = metadata;
  raster.metadata.palette.clear();
  raster.metadata.no_data.reset();  // It was an index.
  std::vector<Key> row;
  std::vector<Key> samples;
  for (int y = 0; y < raster.layout.height; ++y, samples.clear()) {
    indices.load_row(y, row);
    for (const Key index : row) {
      const PaletteColour& colour =
          index < std::ssize(metadata.palette) ? metadata.palette[index] : kBeyondTheEnd;
      for (int c = 0; c < raster.layout.channels; ++c) samples.push_back(colour[c] / unit);
    }
    store_keys(raster.layout.type, samples, &raster.bytes[y * raster.layout.stride]);
  }
  return raster;
}

Raster without_palette(Raster raster) {
  if (raster.metadata.palette.empty()) return raster;
  return palette_colours(view_of(raster), raster.metadata);
}

Raster to_raster(Image image) {
  const PixelView pixels = view_of(image);
  Raster raster{pixels.layout, {}, std::move(image.metadata)};
  if (auto* narrow = std::get_if<std::vector<std::uint8_t>>(&image.samples)) {
    raster.bytes = std::move(*narrow);
  } else {
    raster.bytes.assign(pixels.memory().begin(), pixels.memory().end());
  }
  return raster;
}

Image to_image(Raster raster) {
  const PixelLayout layout = view_of(raster).layout;
  Image image = layout.type == SampleType::uint8
                    ? Image{layout.width, layout.height, layout.channels, layout.max_value,
                            std::move(raster.bytes)}
                    : read_pixels(raster.memory(), layout, {.max_pixels = UINT64_MAX});
  image.metadata = std::move(raster.metadata);
  return image;
}

Image read_pixels(std::span<const std::byte> memory, const PixelLayout& layout,
                  const Runtime& runtime) {
  const PixelLayout from = spelt_out(layout);
  check_size(from.width, from.height, runtime);
  Raster scratch;
  return image_of(view_of(memory, from, scratch));
}

void write_pixels(const Image& image, std::span<std::byte> memory, const PixelLayout& layout) {
  write_view(view_of(image), image.metadata, memory, layout);
}

void write_raster(const Raster& raster, std::span<std::byte> memory, const PixelLayout& layout) {
  write_view(view_of(raster), raster.metadata, memory, layout);
}

}  // namespace stipple
