#include "decoder/pyramid/passes.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <tuple>

namespace stipple::pyramid {
namespace {

// Samples of earlier passes, and those of this one that come first.
std::vector<Triple> nearest_known(const Pass& pass, Triple extent, Triple spacing) {
  constexpr int kReach = 4;
  using Ranked = std::tuple<std::int64_t, int, int, int>;
  std::vector<Ranked> known;
  const auto reach = [&](int axis) {
    return std::min(kReach, (extent[axis] - 1) / pass.strides[axis]);
  };
  for (int z = -reach(2); z <= reach(2); ++z) {
    for (int y = -reach(1); y <= reach(1); ++y) {
      for (int x = -reach(0); x <= reach(0); ++x) {
        const Triple to{x, y, z};
        if (to[pass.axis] % 2 == 0 && std::tuple(z, y, x) >= std::tuple(0, 0, 0)) continue;
        std::int64_t square = 0;
        for (int axis = 0; axis < 3; ++axis) {
          const std::int64_t length = std::int64_t{to[axis]} * pass.strides[axis] * spacing[axis];
          square += length * length;
        }
        const bool is_on_axis = std::abs(x) + std::abs(y) + std::abs(z) == 1 && to[pass.axis] != 0;
        known.emplace_back(is_on_axis ? 0 : square, z, y, x);
      }
    }
  }
  const auto last = known.begin() + std::min<std::ptrdiff_t>(kNeighbours, std::ssize(known));
  std::partial_sort(known.begin(), last, known.end());
  known.erase(last, known.end());
  std::vector<Triple> nearest;
  nearest.reserve(known.size());
  for (const auto& [square, z, y, x] : known) nearest.push_back({x, y, z});
  return nearest;
}

}  // namespace

std::vector<Pass> passes_of(Triple extent, Triple spacing) {
  Triple strides{};
  int levels = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto halvings = static_cast<int>(std::bit_width(static_cast<unsigned>(extent[axis] - 1)));
    strides[axis] = 1 << halvings;
    levels += halvings;
  }
  const auto length = [&](int axis) { return static_cast<double>(strides[axis]) * spacing[axis]; };
  std::vector<Pass> passes;
  while (levels > 0) {
    int longest = -1;
    for (int axis = 0; axis < 3; ++axis) {
      if (strides[axis] > 1 && (longest < 0 || length(axis) >= length(longest))) longest = axis;
    }
    strides[longest] /= 2;
    Pass& pass = passes.emplace_back(Pass{longest, strides, --levels});
    for (int axis = 0; axis < 3; ++axis) pass.lengths[axis] = length(axis) / length(longest);
    pass.neighbours = nearest_known(pass, extent, spacing);
    for (const auto [x, y, z] : pass.neighbours) {
      const auto other = std::ranges::find(pass.neighbours, Triple{-x, -y, -z});
      pass.opposites.push_back(
          other == pass.neighbours.end() ? -1 : static_cast<int>(other - pass.neighbours.begin()));
    }
  }
  return passes;
}

}  // namespace stipple::pyramid
