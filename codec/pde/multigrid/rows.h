#pragma once

#include <span>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

// Arithmetic on rows of planes. It reads and writes whole vectors, and clears the tail it leaves.

namespace stipple {

struct ScaledRow {
  float factor;
  const float* row;
};

struct RowPair {
  const float* first;
  const float* second;
};

/// out = the sum of factor * row.
void sum_rows(std::span<const ScaledRow> terms, int width, float* out);

/// out = the sum of first * second.
void sum_rows(std::span<const RowPair> terms, int width, float* out);

/// Deals the first 2 * pairs samples of a row into two rows.
void split_row(const float* row, int pairs, float* even, float* odd);

/// Like Plane::fill(0), at the speed of memset.
void clear(Plane& plane, ThreadPool& pool);

/// out = values * (1 - mask), with ones if `values` is null. `out` may be `values`.
void mask_out(const Plane* values, const Plane& mask, Plane& out, ThreadPool& pool);

/// The largest |x|.
[[nodiscard]] float largest_magnitude(const Plane& x, ThreadPool& pool);

}  // namespace stipple
