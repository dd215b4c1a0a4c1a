#pragma once

#include "codec/base/random.h"
#include "encoder/input/source.h"
#include "encoder/points/point_code.h"
#include "encoder/points/trials.h"

namespace stipple {

/// What each window does in one pass over the image.
struct SweepPlan {
  /// The squared error that one bit is worth.
  double lambda = 1;
  int refits = 0;
  int rounds = 0;
  TrialPlan round;
};

/// Cuts every layer into windows, at new places each time, and improves them in parallel.
void sweep(const Source& source, const SweepPlan& plan, PointCode& code, Random& random,
           ThreadPool& pool);

}  // namespace stipple
