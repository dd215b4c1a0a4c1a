#include "codec/base/region.h"

#include <algorithm>
#include <array>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/base/region.cc"
#include <hwy/foreach_target.h>

#include "codec/base/region-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// Up to kBatch terms at a time stay in registers.
constexpr std::size_t kBatch = 5;

template <std::size_t kCount = kBatch>
HWY_INLINE void add_batch(const Strip& strip, std::span<const Term> terms, bool first, Plane& out) {
  if constexpr (kCount > 1) {
    if (terms.size() < kCount) return add_batch<kCount - 1>(strip, terms, first, out);
  }
  std::array<const float*, kCount> samples{};
  std::array<std::ptrdiff_t, kCount> shifts{};
  std::array<float, kCount> weights{};
  for (std::size_t i = 0; i < kCount; ++i) {
    samples[i] = terms[i].plane->row(0);
    shifts[i] = terms[i].down * out.stride() + terms[i].right;
    weights[i] = terms[i].weight;
  }
  float* sums = out.row(0);
  for_vectors(strip, out.stride(), [=](std::ptrdiff_t at) HWY_ATTR {
    Floats sum = first ? splat(0) : load(sums + at);
    STIPPLE_UNROLL(5)
    for (std::size_t i = 0; i < kCount; ++i) {
      sum = sum + splat(weights[i]) * load(samples[i] + (at + shifts[i]));
    }
    store(sum, sums + at);
  });
}

void add_strip(const Strip& strip, std::span<const Term> terms, Plane& out) {
  for (std::size_t done = 0; done < terms.size(); done += kBatch) {
    add_batch(strip, terms.subspan(done), done == 0, out);
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

constexpr int kRowsPerTask = 1024;  // Enough work to be worth waking a thread.

bool any_marked(const float* row, int begin, int end) {
  return std::any_of(row + begin, row + end, [](float mark) { return mark != 0; });
}

}  // namespace

Region::Region(const Plane& marks, Reach reach) {
  const auto [width, height] = marks.size();
  // The marks are read by rows, as they lie in memory, and the strips made by columns.
  const Size columns{(width + kMaxLanes - 1) / kMaxLanes, height};
  std::vector<std::uint8_t> is_marked(columns.area());
  for (int y = 0; y < height; ++y) {
    for (int left = 0; left < width; left += kMaxLanes) {
      const int begin = std::max(left - reach.right, 0);
      const int end = std::min(left + kMaxLanes + reach.left, width);
      is_marked[Size{left / kMaxLanes, height}.area() + y] =
          any_marked(marks.row(y), begin, end) ? 1 : 0;
    }
  }
  int rows = 0;
  for (int left = 0; left < width; left += kMaxLanes) {
    const std::uint8_t* column = &is_marked[Size{left / kMaxLanes, height}.area()];
    const std::size_t first = strips_.size();
    for (int y = 0; y < height; ++y) {
      if (column[y] == 0) continue;
      const int top = std::max(y - reach.up, 0);
      if (strips_.size() == first || strips_.back().bottom < top) strips_.push_back({left, top, 0});
      strips_.back().bottom = std::min(y + 1 + reach.down, height);
    }
    for (std::size_t i = first; i < strips_.size(); ++i) rows += strips_[i].bottom - strips_[i].top;
    if (rows >= kRowsPerTask || left + kMaxLanes >= width) {
      task_ends_.push_back(strips_.size());
      rows = 0;
    }
  }
}

void Region::for_each(ThreadPool& pool, const std::function<void(const Strip&)>& work) const {
  pool.run(static_cast<int>(task_ends_.size()), [&](int task) {
    for (std::size_t i = task == 0 ? 0 : task_ends_[task - 1]; i < task_ends_[task]; ++i) {
      work(strips_[i]);
    }
  });
}

void add_terms(const Region& region, std::span<const Term> terms, Plane& out, ThreadPool& pool) {
  region.for_each(pool, [&](const Strip& strip) {
    STIPPLE_DISPATCH(add_strip)(strip, terms, out);
  });
}

}  // namespace stipple
#endif
