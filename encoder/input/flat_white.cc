#include "encoder/input/flat_white.h"

#include <algorithm>
#include <cmath>

#include "codec/base/samples.h"

namespace stipple {
namespace {

// Luma is white only where all colours are.
bool is_white(float luma) { return luma > kWhite - 1e-3F; }

bool has_flat_white(const Plane& luma) {
  constexpr int kSide = 4;
  constexpr std::size_t kShare = 50;
  std::size_t squares = 0;
  for (int y = 0; y + kSide <= luma.height(); y += kSide) {
    for (int x = 0; x + kSide <= luma.width(); x += kSide) {
      bool is_flat = true;
      for (int i = 0; i < kSide * kSide && is_flat; ++i)
        is_flat = is_white(luma.at(x + i % kSide, y + i / kSide));
      squares += is_flat ? 1 : 0;
    }
  }
  return squares * kSide * kSide * kShare > luma.size().area();
}

// The rise carries on what leads up to white, so that it makes no edge where there was none.
Plane rise_of(const Plane& luma, float most) {
  constexpr float kShareOfEdge = 0.5F;
  constexpr float kPixelsToRise = 8;
  const float slope = most / kPixelsToRise;
  const auto [width, height] = luma.size();
  Plane rise(luma.size());
  rise.fill(most);
  const auto limit = [&](int x, int y, int from_x, int from_y) {
    if (from_x < 0 || from_y < 0 || from_x >= luma.width() || from_y >= luma.height()) return;
    const float from = luma.at(from_x, from_y);
    rise.at(x, y) = std::min(rise.at(x, y), is_white(from) ? rise.at(from_x, from_y) + slope
                                                           : kShareOfEdge * (kWhite - from));
  };
  for (const int way : {1, -1}) {
    for (int y = way > 0 ? 0 : height - 1; y >= 0 && y < height; y += way) {
      for (int x = way > 0 ? 0 : width - 1; x >= 0 && x < width; x += way) {
        limit(x, y, x - way, y);
        limit(x, y, x, y - way);
      }
    }
  }
  return rise;
}

}  // namespace

std::optional<Source> with_white_raised(const Source& source, const Original& original,
                                        double lambda) {
  constexpr double kRisePerRootLambda = 2.5;  // About one step of the quantiser.
  if (original.survey().content != Content::picture || !source.base.empty() ||
      !has_flat_white(source.layers[0].full[0]))
    return std::nullopt;
  Source raised{source.skeleton, layers_of(source.planes()), std::nullopt, source.typical_weight};
  if (source.weights) raised.weights = source.weights->clone();
  Plane& luma = raised.layers[0].full[0];
  const Plane rise = rise_of(luma, static_cast<float>(std::min<double>(
                                       kRisePerRootLambda * std::sqrt(lambda), kWhite / 4)));
  for (int y = 0; y < luma.height(); ++y) {
    for (int x = 0; x < luma.width(); ++x)
      luma.at(x, y) += is_white(luma.at(x, y)) ? rise.at(x, y) : 0;
  }
  return raised;
}

}  // namespace stipple
