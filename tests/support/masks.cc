#include "tests/support/masks.h"

#include <algorithm>
#include <cmath>

#include "codec/base/plane_math.h"
#include "codec/base/random.h"
#include "codec/base/samples.h"

namespace stipple::testing {

Plane random_mask(Size size, double density, std::uint64_t seed) {
  Random random(seed);
  Plane mask(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) mask.at(x, y) = random.unit() < density ? 1 : 0;
  }
  const int x = random.below(size.width);
  mask.at(x, random.below(size.height)) = 1;
  return mask;
}

Plane hole_mask(Size size) {
  const double radius = 0.45 * std::min(size.width, size.height);
  Plane mask(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      mask.at(x, y) = std::hypot(x - 0.5 * size.width, y - 0.5 * size.height) > radius ? 1 : 0;
    }
  }
  return mask;
}

Plane complement(const Plane& mask) {
  ThreadPool pool;
  Plane result(mask.size());
  result.fill(1);
  combine(1, result, -1, mask, result, pool);
  return result;
}

Image image_of(const Plane& plane) {
  ThreadPool pool;
  Planes planes;
  planes.push_back(plane.clone());
  Image image = Image::floats(plane.width(), plane.height(), 1);
  write_samples(planes, image, pool);
  return image;
}

Ramp::Ramp() {
  for (int y = 0; y < kSize.height; ++y) {
    for (int x = 0; x < kSize.width; ++x) {
      image.at(x, y) = static_cast<float>(3 * x + 4 * y);
      bent_across.at(x, y) = image.at(x, y) * image.at(x, y) / 50;
      bent_along.at(x, y) = static_cast<float>((4 * x - 3 * y) * (4 * x - 3 * y)) / 50;
    }
  }
}

double Ramp::diffusivity(const Operator& op, const Plane& parabola) {
  ThreadPool pool;
  Plane flux(kSize);
  op.residual(parabola, {}, flux, pool);
  return flux.at(kSize.width / 2, kSize.height / 2);
}

double distance(const Plane& a, const Plane& b) {
  double largest = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      const double difference = std::abs(double{a.at(x, y)} - b.at(x, y));
      if (std::isnan(difference)) return difference;
      largest = std::max(largest, difference);
    }
  }
  return largest;
}

}  // namespace stipple::testing
