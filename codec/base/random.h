#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace stipple {

/// SplitMix64 (Steele, Lea and Flood). The standard distributions and std::shuffle differ between
/// libraries; these do not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    state_ += 0x9E3779B97F4A7C15U;
    std::uint64_t bits = state_;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  /// 0 .. count - 1.
  int below(int count) {
    return static_cast<int>(((next() >> 32U) * static_cast<std::uint64_t>(count)) >> 32U);
  }

  /// low .. high, both included.
  int between(int low, int high) { return low + below(high - low + 1); }

  /// From 0 up to, but not including, 1.
  float unit() { return static_cast<float>(next() >> 40U) * 0x1p-24F; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (std::size_t count = items.size(); count > 1; --count) {
      std::swap(items[count - 1], items[below(static_cast<int>(count))]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace stipple
