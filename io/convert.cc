#include "io/convert.h"

#include <algorithm>
#include <type_traits>

namespace stipple::io {
namespace {

template <class From, class To>
void rescale(const std::vector<From>& from, double from_white, std::vector<To>& to,
             double to_white) {
  const double scale = to_white / from_white;
  std::transform(from.begin(), from.end(), to.begin(), [=](From sample) {
    const double value = sample * scale;
    if constexpr (std::is_floating_point_v<To>) {
      return static_cast<To>(value);
    } else {
      return static_cast<To>(value > 0 ? std::min(value + 0.5, to_white) : 0);
    }
  });
}

Image convert(const Image& image, Image result) {
  std::visit(
      [&](const auto& from, auto& to) { rescale(from, image.max_value, to, result.max_value); },
      image.samples, result.samples);
  return result;
}

}  // namespace

Image to_integers(const Image& image, int max_value) {
  return convert(image, Image::integers(image.width, image.height, image.channels, max_value));
}

Image to_floats(const Image& image) {
  return convert(image, Image::floats(image.width, image.height, image.channels));
}

}  // namespace stipple::io
