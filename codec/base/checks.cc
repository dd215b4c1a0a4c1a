#include "codec/base/checks.h"

#include <algorithm>
#include <string>

#include "stipple/error.h"

namespace stipple {

void check_size(std::uint64_t width, std::uint64_t height, const Runtime& runtime) {
  if (width == 0 || height == 0) throw Error(ErrorCode::invalid_argument, "the image is empty");
  const std::string size = "the image is " + std::to_string(width) + "x" + std::to_string(height);
  if (std::max(width, height) > kMaxSide) {
    throw Error(ErrorCode::limit_exceeded,
                size + ", but no side may exceed " + std::to_string(kMaxSide));
  }
  if (width * height > runtime.max_pixels) {
    throw Error(ErrorCode::limit_exceeded, size + ", above the limit of " +
                                               std::to_string(runtime.max_pixels) +
                                               " pixels; raise it with max_pixels");
  }
  // Rows are padded in memory, so the limit would not bound that of a tall and narrow image.
  constexpr std::uint64_t kPaddedWidth = 32;
  constexpr std::uint64_t kHarmlessPixels = 1 << 22;
  if (kPaddedWidth * height > std::max(runtime.max_pixels, kHarmlessPixels)) {
    throw Error(ErrorCode::limit_exceeded, size + ", which takes the memory of " +
                                               std::to_string(kPaddedWidth * height) +
                                               " pixels; raise the limit with max_pixels");
  }
}

void check_image(const Image& image, const Runtime& runtime) {
  check_size(std::max(image.width, 0), std::max(image.height, 0), runtime);
  if (image.channels < 1 || image.channels > 4) {
    throw Error(ErrorCode::invalid_argument, "an image has 1 to 4 channels");
  }
  const bool is_wide = std::holds_alternative<std::vector<std::uint16_t>>(image.samples);
  const int lowest = is_wide ? 256 : 1;
  const int highest = image.is_float() ? 1 : (is_wide ? 65535 : 255);
  if (image.max_value < lowest || image.max_value > highest) {
    throw Error(ErrorCode::invalid_argument, "the image's max_value does not suit its sample type");
  }
  if (std::visit([](const auto& samples) { return samples.size(); }, image.samples) !=
      image.sample_count()) {
    throw Error(ErrorCode::invalid_argument,
                "the number of samples does not match the image's size");
  }
  const auto exceeds_white = [&](const auto& samples) {
    return std::ranges::max(samples) > static_cast<float>(image.max_value);
  };
  if (image.max_value < highest && std::visit(exceeds_white, image.samples))
    throw Error(ErrorCode::invalid_argument, "a sample exceeds the image's max_value");
}

void report_progress(const Runtime& runtime, double done) {
  if (runtime.progress && !runtime.progress(std::clamp(done, 0.0, 1.0))) {
    throw Error(ErrorCode::cancelled, "cancelled");
  }
}

}  // namespace stipple
