#pragma once

#include <cstdint>

#include "methods/optimise/task.h"
#include "stipple/optimise.h"

namespace stipple {

struct ExchangePlan {
  Exchange kind = Exchange::guided;
  std::int64_t attempts = 0;
  int candidates = 1;
  /// Whether values may leave the image's.
  bool refit = false;
};

struct ExchangeCounts {
  std::int64_t tried = 0;
  std::int64_t kept = 0;
};

/// Moves the points of a solved sketch, whose mask the task's diffusion has. The best sketch on the
/// way is the result; it is only roughly solved.
ExchangeCounts exchange_points(Task& task, const ExchangePlan& plan, Sketch& sketch,
                               const Progress& progress);

}  // namespace stipple
