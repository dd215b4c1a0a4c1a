#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "stipple/image.h"
#include "stipple/runtime.h"

namespace stipple::report {

/// An image as every codec gets it: upright, with 8 or 16 bits and no metadata. Throws an Error
/// that does not name the file.
[[nodiscard]] Image load_picture(const std::string& path, const Runtime& runtime);

/// The same picture with so many channels, for a decoder that returns others than it was given.
/// Grey is the luma of BT.601, and added alpha is opaque.
[[nodiscard]] Image with_channels(Image image, int channels);

/// Cuts the same detail, the busiest of the original, out of each version of a picture.
class Cropper {
 public:
  explicit Cropper(const Image& original);

  /// An 8-bit PNG. Grey of 16 bits, which seldom uses its range, is stretched to be seen.
  [[nodiscard]] std::vector<std::uint8_t> png_of(const Image& image) const;

  static constexpr int kSide = 96;

 private:
  struct Window {
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
  };

  /// Its samples, in 0..1.
  static std::vector<float> cut(const Image& image, const Window& window);

  Window window_;
  float black_ = 0;
  float white_ = 1;
};

}  // namespace stipple::report
