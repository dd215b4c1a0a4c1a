#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "codec/base/unroll.h"
#include "decoder/residual/channel.h"
#include "decoder/residual/linear_predictor.h"

namespace stipple {

/// An anti-aliased pixel lies on the line between two colours nearby, at a place that a guide
/// shows.
struct ColourLine {
  /// In sixteenths.
  int predicted = 0;
  /// In the guide: the length of the line, and the distance to the most similar neighbour.
  int span = 0;
  int gap = 0;

  /// Takes the line from the last guide, unless an earlier one shows it much better.
  static ColourLine through(const StripChannel& channel, Guides guides, std::ptrdiff_t at,
                            const NearestBefore& around) {
    constexpr int kLeastSpan =
        3;  // Below this a slope is mostly rounding, and 1 is a better guess.
    const std::uint16_t* own = channel.samples.row(0) + at;
    ColourLine line;
    for (const StripChannel& other : guides) {
      const std::uint16_t* guide = other.samples.row(0) + at;
      const auto [similar, low, high] = extremes(guide, around);
      const int span = std::max(0, guide[high] - guide[low]);
      if (2 * span < line.span) continue;
      const int gap = *guide - guide[similar];
      std::int64_t rise = gap * kFractionOne;
      if (span >= kLeastSpan) rise = rise * (own[high] - own[low]) / span;
      const auto predicted = std::clamp<std::int64_t>(own[similar] * kFractionOne + rise, 0,
                                                      channel.bound.max_value * kFractionOne);
      line = {static_cast<int>(predicted), span, std::abs(gap)};
    }
    return line;
  }

 private:
  // The ways to the most similar, the lowest and the highest neighbour, the nearer ones preferred.
  static std::array<std::ptrdiff_t, 3> extremes(const std::uint16_t* guide,
                                                const NearestBefore& around) {
    constexpr int kIndices = 16;  // A score keeps its neighbour's index in its low bits.
    int similar = INT32_MAX;
    int low = INT32_MAX;
    int high = INT32_MAX;
    STIPPLE_UNROLL(16)
    for (int i = 0; i < static_cast<int>(kNearestBefore); ++i) {
      const int step = guide[around[i]] - *guide;
      const int ring = i / 4;
      similar = std::min(similar, (ring + std::abs(step)) * kIndices + i);
      low = std::min(low, (4 * ring + step) * kIndices + i);
      high = std::min(high, (4 * ring - step) * kIndices + i);
    }
    return {around[similar & (kIndices - 1)], around[low & (kIndices - 1)],
            around[high & (kIndices - 1)]};
  }
};

}  // namespace stipple
