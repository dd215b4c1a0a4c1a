#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

namespace stipple {

class ThreadPool;

struct Size {
  int width = 0;
  int height = 0;

  [[nodiscard]] std::size_t area() const {
    return static_cast<std::size_t>(width) * static_cast<std::size_t>(height);
  }
  bool operator==(const Size&) const = default;
};

/// The widest vector that a kernel uses, in floats.
inline constexpr int kMaxLanes = 16;

/// One channel of floats, move-only, zero when new.
///
/// Rows are aligned and lie in a border of zeros: kHaloRows above and below, and at least kMaxLanes
/// samples to the left and right. Kernels read the border instead of testing for edges. One that
/// writes whole vectors restores it with clear_tail().
class Plane {
 public:
  static constexpr int kHaloRows = 2;

  Plane() = default;
  explicit Plane(Size size) : Plane(size, nullptr) {}
  /// Shares the clearing among threads.
  Plane(Size size, ThreadPool& pool) : Plane(size, &pool) {}

  [[nodiscard]] Plane clone() const;

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int width() const { return size_.width; }
  [[nodiscard]] int height() const { return size_.height; }
  /// From one row to the next, in samples. Planes of equal width have equal strides.
  [[nodiscard]] std::ptrdiff_t stride() const { return stride_; }

  [[nodiscard]] float* row(int y) { return origin_ + y * stride_; }
  [[nodiscard]] const float* row(int y) const { return origin_ + y * stride_; }
  [[nodiscard]] float& at(int x, int y) { return row(y)[x]; }
  [[nodiscard]] float at(int x, int y) const { return row(y)[x]; }

  /// Drops a last row or column of even number, which leaves the stride as it is. The border then
  /// holds what was dropped.
  void crop(Size size);

  void fill(float value);
  /// Copies the part of `source` that has this plane's size and starts at (left, top).
  void copy_from(const Plane& source, int left = 0, int top = 0);

 private:
  struct Free {
    void operator()(void* memory) const;
  };

  Plane(Size size, ThreadPool* pool);

  Size size_;
  std::ptrdiff_t stride_ = 0;
  std::unique_ptr<void, Free> memory_;
  float* origin_ = nullptr;
};

using Planes = std::vector<Plane>;

[[nodiscard]] Planes make_planes(Size size, int count);

/// Zeroes whatever whole-vector stores wrote beyond the end of a plane's row.
inline void clear_tail(float* row, int width) { std::fill_n(row + width, kMaxLanes, 0.0F); }

}  // namespace stipple
