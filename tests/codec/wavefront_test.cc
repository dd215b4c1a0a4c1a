#include <gtest/gtest.h>

#include <vector>

#include "codec/pde/anisotropy.h"
#include "codec/pde/laplace.h"
#include "tests/support/machines.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

void expect_same_as_single_steps(const Operator& op, Size size, int count) {
  ThreadPool pool(3);
  const Plane source = noise(size, 2);
  Plane gain(size);
  op.stable_gain(nullptr, gain, pool);
  const std::vector<Step> steps(count, {0.7F, 0.2F});
  Plane together = noise(size, 3);
  Plane singly = together.clone();
  Plane scratch(size);
  op.relax_steps({nullptr, &source}, gain, steps, together, scratch, pool);
  scratch.fill(0);
  op.Operator::relax_steps({nullptr, &source}, gain, steps, singly, scratch, pool);
  EXPECT_TRUE(samples_of(together) == samples_of(singly))
      << size.width << "x" << size.height << ", " << count;
}

TEST(Wavefront, EqualsOneStepAfterAnother) {
  for (const Size size : {Size{1, 1}, Size{5, 3}, Size{300, 40}, Size{1100, 200}}) {
    ThreadPool pool;
    Structure structure(size);
    measure_structure(noise(size, 1), Accumulate::replace, structure, pool);
    Stencil stencil(size);
    build_stencil(structure, {}, stencil, pool);
    for (const int count : {1, 2, 7}) {
      expect_same_as_single_steps(Laplace(size), size, count);
      expect_same_as_single_steps(stencil, size, count);
    }
  }
}

}  // namespace
}  // namespace stipple::testing
