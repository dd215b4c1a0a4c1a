#pragma once

#include <array>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

// The multigrid's transfers. P refines a tensor-product B-spline and then clears the known pixels,
// which no correction may change.

namespace stipple {

struct Spline {
  static constexpr int kFirstTap = -1;
  static constexpr int kLastTap = 2;

  /// What coarse sample i gives to fine samples 2i - 1 .. 2i + 2. The outermost coarse samples
  /// also stand in for those beyond the border.
  std::array<float, 4> taps;

  /// One entry of P along an axis of `length` fine samples; zero if either index is outside.
  [[nodiscard]] float weight(int fine, int coarse, int length) const;
};

/// For operators of second order.
inline constexpr Spline kLinearSpline{{0.5F, 1, 0.5F, 0}};
/// For those of fourth order, to which a kink looks infinitely rough.
inline constexpr Spline kQuadraticSpline{{0.25F, 0.75F, 0.75F, 0.25F}};

[[nodiscard]] inline Size halved(Size fine) {
  return {(fine.width + 1) / 2, (fine.height + 1) / 2};
}

/// fine += P coarse. The known pixels are those where `unknown` is zero.
void add_refined(const Spline& spline, const Plane& coarse, const Plane& unknown, Plane& fine,
                 ThreadPool& pool);

/// coarse = Pᵀ fine.
void restrict_to(const Spline& spline, const Plane& fine, const Plane& unknown, Plane& coarse,
                 ThreadPool& pool);

}  // namespace stipple
