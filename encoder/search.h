#pragma once

#include <optional>

#include "encoder/start.h"
#include "encoder/sweep.h"

namespace stipple {

/// The stages of the search. Each lowers squared error + lambda * bits by sweeps of local solves,
/// and steers lambda towards the goal between sweeps.
class Search {
 public:
  Search(const Source& source, const Goal& goal, const EncodeOptions& options,
         const Runtime& runtime, ThreadPool& pool);

  /// Probabilistic sparsification: drops the points that are missed least, down to the goal.
  void sparsify(Draft& draft);

  /// Pixel exchange and tonal optimisation under annealing, for as long as the effort allows.
  void exchange(Draft& draft);

  /// Adds or removes the few points that put the draft just within the goal. Empty if no such
  /// change gets there, as when its lattice cannot hold enough.
  [[nodiscard]] std::optional<Code> land(Draft draft);

 private:
  void run(const SweepPlan& plan, Draft& draft);

  const Source& source_;
  const Goal& goal_;
  const Runtime& runtime_;
  ThreadPool& pool_;
  Random random_;
  int rounds_;  // Of moves, in each window, that the exchange may spend.
  int rounds_done_ = 0;
};

}  // namespace stipple
