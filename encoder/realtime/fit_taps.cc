#include "encoder/realtime/fit_taps.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "codec/network/least_squares.h"

namespace stipple::realtime {
namespace {

// A sample's neighbours, as the coder sees them, and last the sample itself.
using Example = std::array<float, kTaps + 1>;

// False near holes.
bool describe_example(const CodePlane& plane, int x, int y, Example& example) {
  std::array<int, kOwnTaps> near{};
  int highest = plane.at(plane.codes, x, y);
  for (int i = 0; i < kOwnTaps; ++i) {
    near[i] = plane.at(plane.codes, x + kNeighbours[i].x, y + kNeighbours[i].y);
    highest = std::max(highest, near[i]);
  }
  const int centre = std::clamp(near[0] + near[1] - near[2], std::min(near[0], near[1]),
                                std::max(near[0], near[1]));
  for (int i = 0; i < kOwnTaps; ++i) example[i] = static_cast<float>(near[i] - centre);
  example[kTaps] = static_cast<float>(plane.at(plane.codes, x, y) - centre);
  for (int i = 0; plane.guide != nullptr && i < kTaps - kOwnTaps; ++i) {
    const int own = plane.at(plane.guide, x, y);
    const int other = plane.at(plane.guide, x + kNeighbours[i].x, y + kNeighbours[i].y);
    example[kOwnTaps + i] =
        std::max(own, other) < plane.levels ? static_cast<float>(other - own) : 0;
  }
  return highest < plane.levels;
}

}  // namespace

Taps fit_taps(const CodePlane& plane) {
  constexpr std::size_t kExamples = 1200;
  Taps taps{plane.guide != nullptr};
  const Size inner{plane.size.width - 3, plane.size.height - 2};
  if (inner.width < 1 || inner.height < 1) return {};
  std::size_t stride = 3 + inner.area() / kExamples;
  while (std::gcd(stride, inner.width) > 1) ++stride;  // To meet every column.
  const int count = taps.count();
  LeastSquares fit(2 * LeastSquares::kGroup);
  Example example{};
  for (std::size_t place = 0; place < inner.area(); place += stride) {
    if (!describe_example(plane, 2 + static_cast<int>(place % inner.width),
                          2 + static_cast<int>(place / inner.width), example))
      continue;
    float size = 2 * std::abs(example[kTaps]);
    for (int i = 0; i < kOwnTaps; ++i) size += std::abs(example[i]);
    size = size / (kOwnTaps + 2) + 0.5F;
    for (int i = 0; i < count; ++i) {
      const float weighted = example[i] / (size * size);
      for (int j = 0; j <= i; ++j) fit.sums[i][j] += weighted * example[j];
      fit.sums[fit.count][i] += weighted * example[kTaps];
    }
  }
  fit.solve();
  for (int i = 0; i < count; ++i) {
    const float weight = std::round(Taps::kOne * fit.weights[i]);
    taps.weights[i] = std::abs(weight) <= Taps::kLimit ? static_cast<int>(weight) : 0;
  }
  return taps;
}

}  // namespace stipple::realtime
