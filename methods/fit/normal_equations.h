#pragma once

#include <vector>

namespace stipple::fitting {

/// A symmetric positive definite system whose entries lie near the diagonal, or in the corners as
/// a periodic border puts them. Solving takes linear time.
class NormalEquations {
 public:
  /// Entries are at most `reach` from the diagonal, counted round the corners.
  NormalEquations(int size, int reach);

  /// Callers add both halves of the matrix; the upper one is ignored.
  void add(int row, int column, double value) {
    if (column <= row) at(row, column) += value;
  }
  void add_right(int row, double value) { right_[row] += value; }

  [[nodiscard]] const std::vector<double>& right() const { return right_; }

  /// Overwrites the matrix with its factor, so it can be called once.
  std::vector<double> solve();

 private:
  double& at(int row, int column) { return entries_[diagonal_[row] - (row - column)]; }

  std::vector<int> first_column_;
  std::vector<int> diagonal_;
  std::vector<double> entries_;
  std::vector<double> right_;
};

}  // namespace stipple::fitting
