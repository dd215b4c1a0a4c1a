#include "codec/base/pixel_view.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <string>

#include "codec/base/pages.h"
#include "codec/base/thread_pool.h"
#include "stipple/checks.h"
#include "stipple/error.h"

namespace stipple {
namespace {

void require_of_pixels(bool holds, const char* rule) {
  if (!holds) throw Error(ErrorCode::invalid_argument, rule);
}

std::size_t packed_row_bytes(const PixelLayout& layout) {
  return static_cast<std::size_t>(layout.width) * layout.channels * facts_of(layout.type).bytes;
}

}  // namespace

PixelLayout spelt_out(PixelLayout layout) {
  check_size(std::max(layout.width, 0), std::max(layout.height, 0), {.max_pixels = UINT64_MAX});
  require_of_pixels(layout.channels >= 1 && layout.channels <= 4, "an image has 1 to 4 channels");
  require_of_pixels(static_cast<std::size_t>(layout.type) < kTypeFacts.size(),
                    "there is no such sample type");
  const int highest = facts_of(layout.type).white;
  require_of_pixels(layout.max_value >= 0 && layout.max_value <= highest,
                    "the image's max_value does not suit its sample type");
  if (layout.max_value == 0) layout.max_value = highest;
  if (layout.stride == 0) layout.stride = packed_row_bytes(layout);
  require_of_pixels(layout.stride >= packed_row_bytes(layout), "the stride is shorter than a row");
  if (layout.stride > std::numeric_limits<std::size_t>::max() / layout.height)
    throw Error(ErrorCode::limit_exceeded, "the image is larger than the address space");
  return layout;
}

PixelLayout packed(PixelLayout layout) {
  layout.stride = 0;
  return spelt_out(layout);
}

std::size_t bytes_needed(const PixelLayout& layout) {
  const PixelLayout full = spelt_out(layout);
  return full.stride * (full.height - 1) + packed_row_bytes(full);
}

void check_memory(std::size_t bytes, const PixelLayout& layout) {
  if (const std::size_t needed = bytes_needed(layout); bytes < needed) {
    throw Error(ErrorCode::invalid_argument, "the pixels take " + std::to_string(needed) +
                                                 " bytes, but the memory has " +
                                                 std::to_string(bytes));
  }
}

PixelLayout layout_of(const Image& image) {
  return spelt_out({image.width, image.height, image.channels,
                    static_cast<SampleType>(image.samples.index()), image.max_value});
}

Raster make_raster(const PixelLayout& layout) {
  Raster raster{packed(layout)};
  const std::size_t bytes = bytes_needed(raster.layout);
  raster.bytes.reserve(bytes);
  prefer_huge_pages(raster.bytes.data(), bytes);
  raster.bytes.resize(bytes);
  return raster;
}

PixelView view_of(const Image& image) {
  check_image(image, {.max_pixels = UINT64_MAX});
  const auto start = [](const auto& all) {
    return reinterpret_cast<const std::uint8_t*>(all.data());
  };
  return {layout_of(image), std::visit(start, image.samples)};
}

PixelView view_of(const Raster& raster) {
  const PixelView pixels{packed(raster.layout), raster.bytes.data()};
  require_of_pixels(raster.bytes.size() == bytes_needed(pixels.layout),
                    "the number of bytes does not match the raster's layout");
  return pixels;
}

PixelView view_of(std::span<const std::byte> memory, const PixelLayout& layout, Raster& scratch) {
  const PixelLayout from = spelt_out(layout);
  check_memory(memory.size(), from);
  PixelView pixels{packed(from), reinterpret_cast<const std::uint8_t*>(memory.data())};
  const std::size_t row_bytes = pixels.layout.stride;
  if (from.stride != row_bytes ||
      reinterpret_cast<std::uintptr_t>(pixels.bytes) % facts_of(from.type).bytes != 0) {
    scratch = make_raster(from);
    for (int y = 0; y < from.height; ++y)
      std::memcpy(&scratch.bytes[y * row_bytes], &memory[y * from.stride], row_bytes);
    pixels.bytes = scratch.bytes.data();
  }
  require_of_pixels(!exceeds_white(pixels), "a sample exceeds the image's max_value");
  // The format knows no 16-bit samples with a white of 8 bits.
  if (from.type == SampleType::uint16 && from.max_value <= UINT8_MAX) {
    Raster narrow =
        make_raster({from.width, from.height, from.channels, SampleType::uint8, from.max_value});
    std::ranges::copy(pixels.samples<std::uint16_t>(), narrow.bytes.begin());
    scratch = std::move(narrow);
    return view_of(scratch);
  }
  return pixels;
}

bool exceeds_white(const PixelView& pixels) {
  const int white = pixels.layout.max_value;
  if (white == facts_of(pixels.type()).white) return false;
  return white < (pixels.type() == SampleType::uint8
                      ? std::ranges::max(pixels.samples<std::uint8_t>())
                      : std::ranges::max(pixels.samples<std::uint16_t>()));
}

Image image_of(const PixelView& pixels) {
  const PixelLayout& layout = pixels.layout;
  if (layout.type > SampleType::float32) {
    throw Error(ErrorCode::unsupported, "the samples are " + std::string(name_of(layout.type)) +
                                            ", but this takes only uint8, uint16 and float32");
  }
  ThreadPool serial;
  Image image = is_plain(layout.type)
                    ? blank_image(pixels.size(), layout.channels, layout.max_value, serial)
                    : Image::floats(layout.width, layout.height, layout.channels);
  std::visit([&](auto& all) { std::memcpy(all.data(), pixels.bytes, all.size() * sizeof all[0]); },
             image.samples);
  return image;
}

void check_metadata(const Metadata& metadata, const PixelLayout& layout) {
  require_of_pixels(metadata.palette.empty() || (layout.channels == 1 && is_plain(layout.type)),
                    "a palette needs one channel of uint8 or uint16");
  require_of_pixels(metadata.palette.size() <= UINT16_MAX + 1,
                    "a palette has at most 65536 colours");
  require_of_pixels(
      metadata.mask.empty() || metadata.mask.size() == Size{layout.width, layout.height}.area(),
      "the mask needs one byte for each pixel");
}

}  // namespace stipple
