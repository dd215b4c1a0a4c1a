#include "codec/pde/multigrid/rows.h"

#include <algorithm>
#include <cstring>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/pde/multigrid/rows.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

HWY_INLINE Floats value_of(const ScaledRow& term, int x) {
  return splat(term.factor) * load(term.row + x);
}

HWY_INLINE Floats value_of(const RowPair& term, int x) {
  return load(term.first + x) * load(term.second + x);
}

template <class Term>
HWY_INLINE void sum_terms(std::span<const Term> terms, int width, float* out) {
  int x = 0;
  // Four vectors share the cost of fetching each term.
  for (; x + 4 * lanes() <= width; x += 4 * lanes()) {
    Floats a = splat(0);
    Floats b = a;
    Floats c = a;
    Floats d = a;
    for (const Term& term : terms) {
      a = a + value_of(term, x);
      b = b + value_of(term, x + lanes());
      c = c + value_of(term, x + 2 * lanes());
      d = d + value_of(term, x + 3 * lanes());
    }
    store(a, out + x);
    store(b, out + (x + lanes()));
    store(c, out + (x + 2 * lanes()));
    store(d, out + (x + 3 * lanes()));
  }
  for (; x < width; x += lanes()) {
    Floats sum = splat(0);
    for (const Term& term : terms) sum = sum + value_of(term, x);
    store(sum, out + x);
  }
  clear_tail(out, width);
}

void sum_scaled(std::span<const ScaledRow> terms, int width, float* out) {
  sum_terms(terms, width, out);
}

void sum_products(std::span<const RowPair> terms, int width, float* out) {
  sum_terms(terms, width, out);
}

void deal(const float* row, int pairs, float* even, float* odd) {
  for (std::ptrdiff_t i = 0; i < pairs; i += lanes()) {
    Floats first;
    Floats second;
    hn::LoadInterleaved2(FloatTag(), row + 2 * i, first, second);
    store(first, even + i);
    store(second, odd + i);
  }
  clear_tail(even, pairs);
  clear_tail(odd, pairs);
}

void mask_out_band(const Plane* values, const Plane& mask, Plane& out, int top, int bottom) {
  const int width = out.width();
  for (int y = top; y < bottom; ++y) {
    const float* from = values != nullptr ? values->row(y) : nullptr;
    const float* hidden = mask.row(y);
    float* to = out.row(y);
    for (int x = 0; x < width; x += lanes()) {
      store((from != nullptr ? load(from + x) : splat(1)) * (splat(1) - load(hidden + x)), to + x);
    }
    clear_tail(to, width);
  }
}

float largest_in_band(const Plane& plane, int top, int bottom) {
  Floats largest = splat(0);
  for (int y = top; y < bottom; ++y) {
    const float* row = plane.row(y);
    for (int x = 0; x < plane.width(); x += lanes()) {
      largest = hn::Max(largest, hn::Abs(load(row + x)));
    }
  }
  return hn::GetLane(hn::MaxOfLanes(FloatTag(), largest));
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void sum_rows(std::span<const ScaledRow> terms, int width, float* out) {
  STIPPLE_DISPATCH(sum_scaled)(terms, width, out);
}

void sum_rows(std::span<const RowPair> terms, int width, float* out) {
  STIPPLE_DISPATCH(sum_products)(terms, width, out);
}

void split_row(const float* row, int pairs, float* even, float* odd) {
  STIPPLE_DISPATCH(deal)(row, pairs, even, odd);
}

void clear(Plane& plane, ThreadPool& pool) {
  pool.for_bands(plane.size(), [&](int top, int bottom) {
    std::memset(plane.row(top), 0, (bottom - top) * plane.stride() * sizeof(float));
  });
}

void mask_out(const Plane* values, const Plane& mask, Plane& out, ThreadPool& pool) {
  pool.for_bands(out.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(mask_out_band)(values, mask, out, top, bottom);
  });
}

float largest_magnitude(const Plane& x, ThreadPool& pool) {
  std::vector<float> bands(x.height());
  pool.for_bands(x.size(), [&](int top, int bottom) {
    bands[top] = STIPPLE_DISPATCH(largest_in_band)(x, top, bottom);
  });
  return *std::max_element(bands.begin(), bands.end());
}

}  // namespace stipple
#endif
