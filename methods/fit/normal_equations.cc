#include "methods/fit/normal_equations.h"

#include <algorithm>
#include <cmath>

namespace stipple::fitting {

// Each row is stored from its first entry to the diagonal, a shape that Cholesky's factor keeps.
// The knot searches solve thousands of these, too many to analyse each as a general sparse matrix.
NormalEquations::NormalEquations(int size, int reach)
    : first_column_(size), diagonal_(size), right_(size) {
  int count = 0;
  for (int row = 0; row < size; ++row) {
    first_column_[row] = row + reach >= size ? 0 : std::max(row - reach, 0);
    count += row - first_column_[row] + 1;
    diagonal_[row] = count - 1;
  }
  entries_.resize(count);
}

std::vector<double> NormalEquations::solve() {
  // What the corners add to the last rows fades along them, and must not linger as slow subnormals.
  constexpr double kNegligible = 1e-100;
  const int size = static_cast<int>(right_.size());
  std::vector<double> solution = right_;
  for (int row = 0; row < size; ++row) {
    for (int column = first_column_[row]; column <= row; ++column) {
      double rest = at(row, column);
      for (int k = std::max(first_column_[row], first_column_[column]); k < column; ++k) {
        rest -= at(row, k) * at(column, k);
      }
      if (column == row) {
        at(row, row) = std::sqrt(rest);
      } else {
        at(row, column) = std::abs(rest) < kNegligible ? 0 : rest / at(column, column);
        solution[row] -= at(row, column) * solution[column];
      }
    }
    solution[row] /= at(row, row);
  }
  for (int row = size - 1; row >= 0; --row) {
    solution[row] /= at(row, row);
    for (int k = first_column_[row]; k < row; ++k) solution[k] -= at(row, k) * solution[row];
  }
  return solution;
}

}  // namespace stipple::fitting
