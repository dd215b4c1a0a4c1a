#pragma once

#include <functional>
#include <vector>

#include "codec/base/plane.h"

namespace stipple::testing {

/// Calls `body(threads)` on every SIMD target that this CPU has, with one thread and with three.
void for_each_machine(const std::function<void(int threads)>& body);

/// Whether `compute(threads)` gives equal results on all of them.
template <class Compute>
bool same_on_every_machine(const Compute& compute) {
  const auto expected = compute(1);
  bool same = true;
  for_each_machine([&](int threads) { same = same && compute(threads) == expected; });
  return same;
}

/// A plane's samples, row by row, for comparing.
std::vector<float> samples_of(const Plane& plane);

}  // namespace stipple::testing
