#pragma once

#include <cstdint>
#include <functional>

namespace stipple {

inline constexpr std::uint64_t kDefaultMaxPixels = std::uint64_t{1} << 28;
inline constexpr int kMaxSide = 1 << 20;

/// How a call may use the machine. Nothing here changes a result.
struct Runtime {
  /// 0 uses every core.
  int threads = 0;
  std::uint64_t max_pixels = kDefaultMaxPixels;
  /// Called on the calling thread with the share of the work done, 0..1. Returning false ends the
  /// call with ErrorCode::cancelled.
  std::function<bool(double)> progress = nullptr;
};

}  // namespace stipple
