#pragma once

#include <functional>
#include <span>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"

namespace stipple {

/// kMaxLanes columns of the rows from `top` up to, but not including, `bottom`.
struct Strip {
  int left = 0;
  int top = 0;
  int bottom = 0;
};

/// How far a region extends from each marked pixel.
struct Reach {
  int left = 0;
  int right = 0;
  int up = 0;
  int down = 0;
};

/// The part of a plane that is worth computing, as strips that neither overlap nor touch end to
/// end.
///
/// Strips take in more pixels than were asked for, even beyond the end of a row. Kernels leave
/// finite but meaningless values there, so their planes lose the border of zeros on the right.
class Region {
 public:
  /// Covers what lies within `reach` of the pixels where `marks` is not zero.
  Region(const Plane& marks, Reach reach);

  [[nodiscard]] std::span<const Strip> strips() const { return strips_; }

  /// Calls work(strip) for every strip.
  void for_each(ThreadPool& pool, const std::function<void(const Strip&)>& work) const;

  /// The place of one of this region's strips in strips().
  [[nodiscard]] std::size_t index_of(const Strip& strip) const { return &strip - strips_.data(); }

 private:
  std::vector<Strip> strips_;
  std::vector<std::size_t> task_ends_;
};

/// At (x, y), a term is weight * plane(x + right, y + down).
struct Term {
  const Plane* plane = nullptr;
  int right = 0;
  int down = 0;
  float weight = 1;
};

/// Sets `out` to the sum of the terms, whose planes have its width, throughout `region`.
void add_terms(const Region& region, std::span<const Term> terms, Plane& out, ThreadPool& pool);

}  // namespace stipple
