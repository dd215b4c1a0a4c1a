#include "codec/network/least_squares.h"

#include <algorithm>
#include <cmath>

namespace stipple {

void LeastSquares::solve() {
  constexpr float kRidge = 2;
  // On a steep plane the inputs barely vary, and errors in their sums add up to this share.
  constexpr float kRounding = 0x1p-12F;
  constexpr float kMemory = 0.98F;
  constexpr int kLongestWait = 384;
  // Cholesky's factor, by columns, so that the inner loop has no sum to wait for. The right side
  // is its last row.
  std::array<std::array<float, kMost + 1>, kMost> columns;  // NOLINT(*-member-init)
  for (int j = 0; j < count; ++j) {
    float* const column = columns[j].data();
    for (int i = j; i <= count; ++i) column[i] = sums[i][j];
    const float ridge = kRidge + kRounding * column[j];
    column[j] += ridge;
    column[count] += kRidge * prior[j];
    for (int k = 0; k < j; ++k) {
      const float factor = columns[k][j];
      for (int i = j; i <= count; ++i) column[i] -= factor * columns[k][i];
    }
    // The inverse of the diagonal is kept. No pivot can truly be below the ridge.
    column[j] = 1 / std::sqrt(column[j] > ridge ? column[j] : ridge);
    for (int i = j + 1; i <= count; ++i) column[i] *= column[j];
  }
  for (int j = count - 1; j >= 0; --j) {
    float rest = columns[j][count];
    for (int i = j + 1; i < count; ++i) rest -= columns[j][i] * weights[i];
    weights[j] = rest * columns[j][j];
  }
  for (Inputs& row : sums) {
    // That of an idle input would end up subnormal, which is slow.
    for (float& sum : row) sum = std::abs(sum) < 0x1p-64F ? 0 : sum * kMemory;
  }
  due = std::min(seen / 2, kLongestWait);
}

}  // namespace stipple
