#include "methods/inpaint/mask.h"

#include <algorithm>
#include <cmath>
#include <string>

#include "codec/base/samples.h"
#include "stipple/error.h"

namespace stipple {
namespace {

std::string text_of(Size size) {
  return std::to_string(size.width) + "x" + std::to_string(size.height);
}

// Returns whether any pixel is known.
template <class Sample>
bool mark_known(const Sample* pixel, int channels, bool invert, Plane& known) {
  const bool has_alpha = channels % 2 == 0;
  const int colours = has_alpha ? channels - 1 : channels;
  bool any = false;
  for (int y = 0; y < known.height(); ++y) {
    for (int x = 0; x < known.width(); ++x, pixel += channels) {
      const bool set = std::any_of(pixel, pixel + colours, [](Sample s) { return s != 0; }) &&
                       (!has_alpha || pixel[colours] != 0);
      known.at(x, y) = set != invert ? 1 : 0;
      any = any || set != invert;
    }
  }
  return any;
}

}  // namespace

Plane known_pixels(const Image& mask, Size size, bool invert) {
  const Size mask_size{mask.width, mask.height};
  if (mask_size != size) {
    throw Error(ErrorCode::invalid_argument,
                "the mask is " + text_of(mask_size) + ", but the image is " + text_of(size));
  }
  Plane known(size);
  const bool any = std::visit(
      [&](const auto& samples) { return mark_known(samples.data(), mask.channels, invert, known); },
      mask.samples);
  if (!any) {
    throw Error(ErrorCode::invalid_argument,
                std::string("the mask is empty: no pixel is known; make some of its pixels ") +
                    (invert ? "zero" : "non-zero"));
  }
  return known;
}

void keep_known(const Plane& known, Planes& planes) {
  constexpr float kLargest = 1e6F * kWhite;
  for (Plane& plane : planes) {
    for (int y = 0; y < known.height(); ++y) {
      for (int x = 0; x < known.width(); ++x) {
        float& value = plane.at(x, y);
        value = known.at(x, y) != 0 ? value : 0;
        if (std::abs(value) <= kLargest) continue;
        throw Error(ErrorCode::invalid_argument,
                    "the pixel at " + std::to_string(x) + "," + std::to_string(y) +
                        (std::isfinite(value) ? " exceeds 1e6; rescale the image"
                                              : " is not a finite number"));
      }
    }
  }
}

}  // namespace stipple
