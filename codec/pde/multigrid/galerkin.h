#pragma once

#include <vector>

#include "codec/base/thread_pool.h"
#include "codec/pde/multigrid/links.h"
#include "codec/pde/multigrid/spline.h"

namespace stipple {

/// Computes the links of the coarse operator Pᵀ (A + sink) P.
///
/// P is a product of two axes, so columns are coarsened first and rows second, and both passes are
/// sums of shifted rows. The coarse diagonal is left out: it follows from the coarse sink,
/// Pᵀ (A + sink) P 1, and a float could not hold it closely enough to keep constants in the kernel.
class Galerkin {
 public:
  /// `reach` is the longest offset along an axis, on both grids.
  Galerkin(const Spline& spline, int reach, int fine_width);

  /// `sink` may be null, and so may `unknown`, which is 0 at known pixels and 1 elsewhere.
  void coarsen(const Links& fine, const Plane* sink, const Plane* unknown, const Links& coarse,
               ThreadPool& pool) const;

 private:
  class Band;

  /// The entry from fine column 2i + tap to the column `dx` further on, times a row of factors.
  struct Term {
    int tap;
    int dx;
    Plane factors;
  };

  Spline spline_;
  int reach_;
  /// What a coarse link sums, for each of its dx from -reach to reach.
  std::vector<std::vector<Term>> terms_;
};

}  // namespace stipple
