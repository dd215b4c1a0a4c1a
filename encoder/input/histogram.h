#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codec/base/pixel_view.h"

namespace stipple {

struct ValueCount {
  Key key = 0;
  std::uint64_t count = 0;
};

/// The distinct samples of an image, in all channels.
struct Histogram {
  /// Ascending.
  std::vector<ValueCount> entries;
  /// Otherwise there were too many. A weighted selection then stands for the bulk of them, and the
  /// entries are exact only for its two ends, for all that lies far outside it, for the zeros, and
  /// for the keys that were asked for.
  bool is_complete = true;

  [[nodiscard]] std::uint64_t count_of(Key key) const;
};

/// Complete up to this many distinct samples, which covers every type of 16 bits.
inline constexpr std::size_t kMostListedValues = 1 << 17;

[[nodiscard]] Histogram histogram_of(const PixelView& pixels, std::span<const Key> asked = {},
                                     std::size_t most_listed = kMostListedValues);

}  // namespace stipple
