#pragma once

#include <span>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

namespace stipple {

/// Moves are judged on squares of this side.
inline constexpr int kBlock = 4;

[[nodiscard]] inline Size blocks_of(Size pixels) {
  return {(pixels.width + kBlock - 1) / kBlock, (pixels.height + kBlock - 1) / kBlock};
}

/// The place of a pixel's block among those of a plane, row by row.
[[nodiscard]] inline std::size_t block_at(Size pixels, int x, int y) {
  return Size{blocks_of(pixels).width, y / kBlock}.area() + x / kBlock;
}

/// The mean of each block, with zeros for what lies outside the plane.
[[nodiscard]] std::vector<float> block_means(const Plane& plane);

/// The squared difference of two sets of planes, summed in each block, row by row.
[[nodiscard]] std::vector<float> block_errors(std::span<const Plane> a, std::span<const Plane> b);
[[nodiscard]] std::vector<float> block_errors(std::span<const Plane> a, std::span<const Plane> b,
                                              ThreadPool& pool);

}  // namespace stipple
