#pragma once

#include <algorithm>

#include "codec/base/thread_pool.h"

namespace stipple {

/// Calls rows(step, top, bottom) until every row has had every step, in an order that suits steps
/// which read one row up and down and alternate between two planes.
///
/// One step after another would stream the planes through memory each time. Here all steps follow
/// each other down a band, a row apart, while its rows are in the cache. Each band leaves a wedge
/// at its borders, which waits for both neighbours.
template <class Rows>
void for_wavefront(Size size, int steps, ThreadPool& pool, const Rows& rows) {
  constexpr int kPixelsAtOnce = 1024;
  const int stride = std::max(1, kPixelsAtOnce / size.width);
  const int bands = std::max(1, size.height / std::max(ThreadPool::band_height(size), 8 * steps));
  const auto border = [&](int band) {
    return static_cast<int>(std::ptrdiff_t{size.height} * band / bands);
  };
  pool.run(bands, [&](int band) {
    const int top = border(band);
    const int bottom = border(band + 1);
    for (int front = top; front < bottom + steps; front += stride) {
      for (int step = 0; step < steps; ++step) {
        const int first = std::max(front - step, band > 0 ? top + step : top);
        const int last = std::min(front - step + stride, band + 1 < bands ? bottom - step : bottom);
        if (first < last) rows(step, first, last);
      }
    }
  });
  pool.run(bands - 1, [&](int band) {
    for (int step = 1; step < steps; ++step)
      rows(step, border(band + 1) - step, border(band + 1) + step);
  });
}

}  // namespace stipple
