#pragma once

#include <array>
#include <vector>

namespace stipple {

/// A linear predictor that is fitted again and again to the examples so far. least_squares-inl.h
/// predicts and learns.
struct LeastSquares {
  static constexpr int kGroup = 8;
  static constexpr int kMost = 40;
  using Inputs = std::array<float, kMost>;

  /// A multiple of kGroup.
  explicit LeastSquares(int inputs, const Inputs& start = {})
      : count(inputs), weights(start), prior(start), sums(inputs + 1) {}

  /// Fits the weights, with a ridge that draws them towards the prior, and forgets a little.
  void solve();

  int count;
  Inputs weights;
  Inputs prior;
  /// The normal equations: row i up to its diagonal, and in the last row their right side.
  std::vector<Inputs> sums;
  /// Examples so far, and those still to come before the next solve.
  int seen = 0;
  int due = 16;
};

}  // namespace stipple
