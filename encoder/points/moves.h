#pragma once

#include <array>
#include <optional>
#include <vector>

#include "codec/base/random.h"
#include "encoder/points/tonal.h"
#include "encoder/points/window.h"
#include "encoder/search/cells.h"

namespace stipple {

/// A change to a window's points: it takes up to two away and puts up to one in.
struct Move {
  static constexpr int kNoPoint = -1;
  std::array<int, 2> removed{kNoPoint, kNoPoint};
  std::optional<Point> added;
  /// Around the move, out to the farthest of its neighbours.
  Cells::Disc disc;
  /// The expected growth of the file.
  float bits = 0;
  /// Once tried: the growth of error / lambda + bits.
  float cost = 0;
};

/// How many moves of each kind to propose, for each point.
struct MoveMix {
  float remove = 0;  ///< Sparsification.
  float merge = 0;   ///< Two neighbours become one.
  float add = 0;  ///< With `remove`, a nonlocal exchange: lambda is the price at which they trade.
  float shift = 0;   ///< An exchange with a site nearby.
  float retone = 0;  ///< One level up or down.
};

/// About `wanted` moves at most, in random order, that may lower error + lambda * bits. `model`
/// describes the window as it is.
[[nodiscard]] std::vector<Move> propose_moves(const Window& window, const TonalModel& model,
                                              float lambda, MoveMix mix, float wanted,
                                              Random& random);

}  // namespace stipple
