#pragma once

#include <functional>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "stipple/inpaint.h"

namespace stipple {

/// A discrete total variation: the sum of w |G v| over some nodes, where G gives the gradient at a
/// node and w is its weight. It keeps a dual vector p for each node, zero at first.
class Variation {
 public:
  /// p moves `relaxation` times the way to the nearest point of the unit disc to p + size * G v.
  struct DualStep {
    float size = 1;
    float relaxation = 1;
  };

  Variation() = default;
  Variation(const Variation&) = delete;
  Variation& operator=(const Variation&) = delete;
  virtual ~Variation() = default;

  /// Takes a dual step, and sets `force` to Gᵀ w p at the free samples. Only those may change from
  /// one call to the next.
  virtual void ascend(const Plane& v, DualStep step, Plane& force, ThreadPool& pool) = 0;

  /// The diagonal of a matrix that dominates Gᵀ w G.
  [[nodiscard]] virtual float stiffness(int x, int y) const = 0;
};

/// The samples that minimise_variation() may change: the unknown ones, or all if they are noisy.
[[nodiscard]] Plane free_samples(const Plane& known, bool noisy);

/// Minimises the variation by the primal-dual method of Chambolle and Pock. `known` is 1 or 0. On
/// entry `v` has the known samples and a guess at the others. Known samples stay, unless they are
/// noisy: then epsilon / 2 times their squared change is added to the variation.
/// Calls `on_iteration` before each iteration.
void minimise_variation(Variation& variation, const Plane& known, const InpaintOptions& options,
                        Plane& v, ThreadPool& pool, const std::function<void()>& on_iteration);

}  // namespace stipple
