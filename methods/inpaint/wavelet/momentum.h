#pragma once

#include "codec/base/region.h"

namespace stipple {

/// Speeds up the iteration u <- step(u) by Nesterov's extrapolation, restarted whenever it runs
/// uphill (O'Donoghue and Candès). Shrinking and resetting the known pixels is a projected gradient
/// step, so this is FISTA, and the fixed points stay the same.
class Momentum {
 public:
  /// Only pixels where `unknown` is 1 move; `region` covers them. Both must outlive this object.
  Momentum(const Plane& start, const Plane& unknown, const Region& region);

  /// Given stepped = step(probe), moves `probe` to where the next step is to be taken. Returns the
  /// squared length of the step.
  double advance(const Plane& stepped, Plane& probe, ThreadPool& pool);

  /// The result of the last step.
  [[nodiscard]] const Plane& iterate() const { return iterate_; }

 private:
  const Plane& unknown_;
  const Region& region_;
  Plane iterate_;
  int steps_since_restart_ = 0;
};

}  // namespace stipple
