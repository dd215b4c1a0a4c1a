#pragma once

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

// Moves planes between a grid and the next coarser one. Coarse pixel (i, j) lies on fine pixel
// (2i, 2j), and P is bilinear interpolation.

namespace stipple {

/// Sides of 1 and 2 stay as they are.
[[nodiscard]] inline Size coarser(Size fine) { return {fine.width / 2 + 1, fine.height / 2 + 1}; }

/// fine = P coarse.
void prolong(const Plane& coarse, Plane& fine, ThreadPool& pool);

/// coarse = Pᵀ fine. This keeps sums, so values grow fourfold.
void gather(const Plane& fine, Plane& coarse, ThreadPool& pool);

/// The weighted mean of the fine pixels around each coarse one.
[[nodiscard]] Plane reduce(const Plane& fine, ThreadPool& pool);

}  // namespace stipple
