#pragma once

namespace stipple {

struct Interval {
  double low = 0;
  double high = 0;
};

/// Narrows an interval to at most `width` around the place where a falling function reaches zero,
/// or to the end that comes nearest.
template <class Falling>
[[nodiscard]] Interval bisect(Interval interval, double width, const Falling& falling) {
  while (interval.high - interval.low > width) {
    const double middle = (interval.low + interval.high) / 2;
    (falling(middle) > 0 ? interval.low : interval.high) = middle;
  }
  return interval;
}

}  // namespace stipple
