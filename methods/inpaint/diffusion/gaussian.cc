#include "methods/inpaint/diffusion/gaussian.h"

#include <cmath>

namespace stipple {
namespace {

// exp(-x) for 0 <= x <= 50, without libm, whose last bit varies: a short series, squared up.
double decay(double x) {
  constexpr int kSquarings = 16;
  const double small = x / (1 << kSquarings);
  double result = 1 - small * (1 - small / 2 * (1 - small / 3));
  for (int i = 0; i < kSquarings; ++i) result *= result;
  return result;
}

}  // namespace

std::vector<float> gaussian_taps(double sigma) {
  const auto radius = static_cast<int>(std::lround(3 * sigma));
  std::vector<double> bell{1};
  double sum = 1;
  for (int k = 1; k <= radius; ++k) {
    bell.push_back(decay(k * (k / (2 * sigma * sigma))));
    sum += 2 * bell.back();
  }
  std::vector<float> taps;
  taps.reserve(bell.size());
  for (const double height : bell) taps.push_back(static_cast<float>(height / sum));
  return taps;
}

}  // namespace stipple
