#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace stipple {

/// A square matrix that is zero further than `radius` from its diagonal.
class BandMatrix {
 public:
  BandMatrix(int size, int radius)
      : size_(size), radius_(radius), entries_(static_cast<std::size_t>(size) * (2 * radius + 1)) {}

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] int radius() const { return radius_; }
  /// The band of a row or a column: from first() up to, but not including, end().
  [[nodiscard]] int first(int index) const { return std::max(index - radius_, 0); }
  [[nodiscard]] int end(int index) const { return std::min(index + radius_ + 1, size_); }

  [[nodiscard]] double& at(int row, int column) { return entries_[place(row, column)]; }
  [[nodiscard]] double at(int row, int column) const { return entries_[place(row, column)]; }

  [[nodiscard]] BandMatrix transposed() const;
  [[nodiscard]] BandMatrix operator*(const BandMatrix& right) const;

  /// The inverse, cut off at `radius`, in time linear in the size. There is no pivoting, which is
  /// safe for the totally positive matrices of spline interpolation.
  [[nodiscard]] BandMatrix inverse(int radius) const;

 private:
  [[nodiscard]] std::size_t place(int row, int column) const {
    return static_cast<std::size_t>(row) * (2 * radius_ + 1) + (column - row + radius_);
  }

  int size_;
  int radius_;
  std::vector<double> entries_;
};

}  // namespace stipple
