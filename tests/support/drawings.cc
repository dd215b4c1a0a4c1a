#include "tests/support/drawings.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

namespace stipple::testing {
namespace {

/// From 0 to 1. Shapes repeat every 48 pixels, each time in other shades.
double shade_at(Look look, double x, double y, int channel) {
  const double u = std::fmod(x, 48);
  const double v = std::fmod(y, 48);
  const double tint = std::fmod(0.37 * channel + 0.23 * (x - u) + 0.11 * (y - v), 1);
  const double radius = std::hypot(u - 17, v - 15);
  const double shading = look == Look::sharp ? 0 : 1;
  if (radius < 11) return 0.9 - 0.3 * tint - 0.003 * shading * radius * radius;
  if (std::abs(u + 0.6 * v - 47) < 3) return 0.1 + 0.4 * tint + 0.004 * shading * v;
  if (u < 16 && v > 30 && (static_cast<int>(u / 4) + static_cast<int>(v / 4)) % 2 == 0) return tint;
  return 0.3 + 0.05 * channel + 0.002 * u + 0.001 * v;
}

double value_at(const Drawing& drawing, int x, int y, int channel, double noise) {
  if (drawing.channels % 2 == 0 && channel == drawing.channels - 1) {
    return std::clamp((16 - std::hypot(x % 48 - 20, y % 48 - 14)) / 5, 0.0, 1.0);
  }
  const int grid = drawing.look == Look::sharp || drawing.look == Look::depth ? 1 : 3;
  double value = 0;
  for (int j = 0; j < grid; ++j) {
    for (int i = 0; i < grid; ++i) {
      value += shade_at(drawing.look, x + (i + 0.5) / grid, y + (j + 0.5) / grid, channel);
    }
  }
  value /= grid * grid;
  if (drawing.look == Look::photograph) value += 0.05 * std::sin(0.7 * x + 0.3 * y) + 0.06 * noise;
  if (drawing.look == Look::depth) value += 0.3 * noise / std::max(drawing.max_value, 255);
  return std::clamp(value, 0.0, 1.0);
}

/// 0 for a valid sample, else which of the two no-data values it has.
int hole_at(int x, int y, int channel) {
  if (std::hypot(x % 64 - 28, y % 64 - 8) < 6) return 1;
  return y % 64 > 20 && y % 64 < 25 && x % 64 < 9 + 3 * (channel / 2) ? 2 : 0;
}

}  // namespace

Image draw(const Drawing& drawing) {
  const auto [look, width, height, channels, max_value, holes] = drawing;
  Image image = max_value == kFloats ? Image::floats(width, height, channels)
                                     : Image::integers(width, height, channels, max_value);
  std::mt19937 random(1);
  const auto fill = [&]<class Sample>(std::vector<Sample>& samples) {
    for (int n = 0; n < std::ssize(samples); ++n) {
      const int channel = n % drawing.channels;
      const int x = n / drawing.channels % drawing.width;
      const int y = n / drawing.channels / drawing.width;
      const double noise = static_cast<double>(random() % 1001) / 1000 - 0.5;
      const double value = value_at(drawing, x, y, channel, noise);
      const int hole = drawing.holes ? hole_at(x, y, channel) : 0;
      if constexpr (std::is_same_v<Sample, float>) {
        const std::array choices{static_cast<float>(3 * value - 1),
                                 std::numeric_limits<float>::quiet_NaN(), -9999.0F};
        samples[n] = choices.at(hole);
      } else {
        samples[n] = hole > 0 ? hole - 1 : std::lround(value * drawing.max_value);
      }
    }
  };
  std::visit(fill, image.samples);
  return image;
}

}  // namespace stipple::testing
