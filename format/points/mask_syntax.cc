#include "format/points/mask_syntax.h"

#include <cstring>

#include "codec/base/unroll.h"

namespace stipple {
namespace {

constexpr int kRadius = RingCounts::kRadius;
constexpr int kSpan = 2 * kRadius + 2;  // A whole number of vectors.

// What a point adds to the sites around it, from its own row downwards.
constexpr auto make_footprint() {
  constexpr std::array<int, 4> kRingLimits{2, 8, 25, kRadius * kRadius};  // Squared distances.
  std::array<std::array<RingCounts::Packed, kSpan>, kRadius + 1> footprint{};
  for (int dy = 0; dy <= kRadius; ++dy) {
    for (int dx = dy == 0 ? 1 : -kRadius; dx <= kRadius; ++dx) {
      const auto* ring =
          std::lower_bound(kRingLimits.begin(), kRingLimits.end(), dx * dx + dy * dy);
      if (ring != kRingLimits.end())
        footprint[dy][dx + kRadius] = 1U << (8 * (ring - kRingLimits.begin()));
    }
  }
  return footprint;
}

constexpr auto kFootprint = make_footprint();

}  // namespace

RingCounts::RingCounts(int width) : stride_(width + kSpan), counts_(stride_ * (kRadius + 1)) {}

void RingCounts::add_point(int x, int y) {
  for (int dy = 0; dy <= kRadius; ++dy) {
    Packed* counts = &counts_[offset(y + dy) + x - kRadius];
    STIPPLE_UNROLL(6)
    for (int i = 0; i < kSpan; i += 4) {
      // Through a copy, which tells the compiler that it may add four at once.
      std::array<Packed, 4> sums{};
      std::memcpy(sums.data(), counts + i, sizeof sums);
      for (int k = 0; k < 4; ++k) sums[k] += kFootprint[dy][i + k];
      std::memcpy(counts + i, sums.data(), sizeof sums);
    }
  }
}

void RingCounts::retire(int y) { std::fill_n(&counts_[offset(y) - kRadius], stride_, 0); }

}  // namespace stipple
