#pragma once

namespace stipple::bench {

/// What one core can do in a second, measured once.
struct Peaks {
  /// Read and written, in arrays far larger than the caches.
  double bytes = 0;
  /// Of floats, unfused as in the codec.
  double float_operations = 0;
  /// Of 16-bit products added into 32-bit sums, each counted as two.
  double integer_operations = 0;
};

[[nodiscard]] const Peaks& machine_peaks();

}  // namespace stipple::bench
