#include "tests/support/pictures.h"

#include <cmath>

#include "codec/base/random.h"
#include "codec/base/samples.h"

namespace stipple::testing {
namespace {

float scene_at(float x, float y, float tint) {
  const float radius = std::hypot(x - 0.4F, y - 0.45F);
  if (radius < 0.27F) return 230 - 200 * radius - 45 * tint;
  if (std::abs(x + 0.5F * y - 1.1F) < 0.08F) return 20 + 50 * tint;
  return 70 + 60 * x + (10 + 20 * tint) * y;
}

}  // namespace

Plane noise(Size size, std::uint64_t seed) {
  Random random(seed);
  Plane plane(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) plane.at(x, y) = kWhite * random.unit();
  }
  return plane;
}

Image scene(Size size, int channels, int max_value) {
  Planes planes = make_planes(size, channels);
  for (int channel = 0; channel < channels; ++channel) {
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        planes[channel].at(x, y) = scene_at(static_cast<float>(x) / static_cast<float>(size.width),
                                            static_cast<float>(y) / static_cast<float>(size.height),
                                            static_cast<float>(channel));
      }
    }
  }
  Image image = Image::integers(size.width, size.height, channels, max_value);
  ThreadPool pool;
  write_samples(planes, image, pool);
  return image;
}

}  // namespace stipple::testing
