#pragma once

#include <functional>

#include "encoder/start.h"
#include "encoder/sweep.h"

namespace stipple {

/// The stages of the search. All of them lower squared error + lambda * bits by sweeps of local
/// solves, and steer lambda towards the goal between sweeps.
class Search {
 public:
  Search(const Source& source, const Goal& goal, const EncodeOptions& options,
         const Runtime& runtime, ThreadPool& pool);

  /// Probabilistic sparsification: drops the points that are missed least, down to the goal.
  void sparsify(Draft& draft);

  /// Pixel exchange and tonal optimisation, for as long as the effort allows.
  void exchange(Draft& draft);

  /// Adds or removes the few points that put the draft just within the goal. Empty if no change of
  /// its points gets there.
  [[nodiscard]] std::optional<Code> land(Draft draft);

 private:
  void run(const SweepPlan& plan, Draft& draft);

  const Source& source_;
  const Goal& goal_;
  const Runtime& runtime_;
  ThreadPool& pool_;
  Random random_;
  int trials_;  // The solves of each window that the exchange may spend.
  int trials_done_ = 0;
};

}  // namespace stipple
