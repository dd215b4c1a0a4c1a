#pragma once

#include <algorithm>
#include <functional>
#include <memory>

#include "codec/base/plane.h"

namespace stipple {

/// Runs independent tasks on a fixed set of threads, the caller's among them.
///
/// Work is always cut into tasks by its size, never by the number of threads, so results do not
/// depend on that number. A task that wants a pool of its own makes a serial one, which is free.
class ThreadPool {
 public:
  /// 0 uses every core.
  explicit ThreadPool(int threads = 1);
  ~ThreadPool();
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  /// Whether tasks may run side by side. It can save work, but must not change a result.
  [[nodiscard]] bool is_parallel() const;

  /// Calls task(0) .. task(count - 1) and waits. Rethrows the first exception of a task.
  void run(int count, const std::function<void(int)>& task);

  /// Calls band(top, bottom) for ranges of rows that cover a plane.
  template <class Band>
  void for_bands(Size size, const Band& band) {
    const int rows = band_height(size);
    if (rows >= size.height) {
      band(0, size.height);
      return;
    }
    run((size.height + rows - 1) / rows,
        [&](int index) { band(index * rows, std::min(size.height, (index + 1) * rows)); });
  }

  /// The height of every band but the last.
  static int band_height(Size size) {
    constexpr int kPixels = 1 << 16;  // Enough work to be worth waking a thread.
    constexpr int kMinRows = 32;      // Enough rows that a filter's overlap stays small.
    return std::max(kMinRows, kPixels / std::max(size.width, kMaxLanes));
  }

 private:
  class Workers;
  std::unique_ptr<Workers> workers_;
};

}  // namespace stipple
