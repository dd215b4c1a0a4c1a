#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "stipple/pixels.h"
#include "stipple/stipple.h"

namespace stipple::testing {

/// The image as a C caller would describe it. It shares the samples.
inline stipple_image c_view(const Image& image) {
  const PixelLayout layout = layout_of(image);
  stipple_image view{};
  view.width = image.width;
  view.height = image.height;
  view.channels = image.channels;
  view.type = static_cast<std::int32_t>(layout.type);
  view.max_value = image.max_value;
  view.pixels = const_cast<void*>(
      std::visit([](const auto& samples) -> const void* { return samples.data(); }, image.samples));
  view.size = bytes_needed(layout);
  return view;
}

/// Copies the pixels of an image that a call returned, and frees it.
inline Image take(stipple_image& image) {
  Image copy = read_pixels({static_cast<const std::byte*>(image.pixels), image.size},
                           {image.width, image.height, image.channels,
                            static_cast<SampleType>(image.type), image.max_value, image.stride});
  stipple_image_free(&image);
  return copy;
}

class CInterface : public ::testing::Test {
 protected:
  ~CInterface() override { stipple_context_free(context); }

  static stipple_encode_options quick_options(std::int32_t target, double value) {
    stipple_encode_options options;
    stipple_encode_options_init(&options, sizeof options);
    options.effort = 1;
    options.target = target;
    options.value = value;
    return options;
  }

  std::vector<std::uint8_t> encode_in_c(const stipple_image& image,
                                        const stipple_encode_options& options) {
    stipple_encoded encoded{};
    EXPECT_EQ(stipple_encode(context, &image, &options, &encoded), STIPPLE_OK) << message();
    std::vector<std::uint8_t> file(encoded.file, encoded.file + encoded.size);
    stipple_free(encoded.file);
    return file;
  }

  [[nodiscard]] std::string message() const { return stipple_context_message(context); }

  stipple_context* context = stipple_context_new();
};

}  // namespace stipple::testing
