#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numbers>

#include "codec/base/plane_math.h"
#include "codec/pde/anisotropy.h"
#include "codec/pde/blur.h"
#include "codec/pde/fed.h"
#include "codec/pde/laplace.h"
#include "codec/pde/transfer.h"
#include "tests/codec/matrix.h"
#include "tests/support/machines.h"
#include "tests/support/masks.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

Matrix laplace_matrix(Size size) {
  return tabulate(size, size, [&](int x, int y, int i, int j) {
    const int apart = std::abs(x - i) + std::abs(y - j);
    if (apart != 0) return apart == 1 ? -1 : 0;
    return std::min(x, 1) + std::min(y, 1) + std::min(size.width - 1 - x, 1) +
           std::min(size.height - 1 - y, 1);
  });
}

void steer(const Plane& u, const Anisotropy& anisotropy, Stencil& stencil, ThreadPool& pool) {
  Structure structure(u.size());
  measure_structure(u, Accumulate::replace, structure, pool);
  build_stencil(structure, anisotropy, stencil, pool);
}

// gain * (A + sink) has its spectrum within 0..2 if 2 / gain - (A + sink) is semi-definite.
void expect_stable_gain(const Operator& op, Size size) {
  ThreadPool pool;
  Plane sink = noise(size, 9);
  combine(0.02F, sink, 0, sink, sink, pool);
  Plane gain(size);
  op.stable_gain(&sink, gain, pool);
  const Matrix a = matrix_of(op, size, &sink);
  const Matrix margin = tabulate(size, size, [&](int x, int y, int i, int j) {
    return (x == i && y == j ? 2 / gain.at(x, y) : 0) - a[y * size.width + x][j * size.width + i];
  });
  EXPECT_TRUE(is_semi_definite(margin, 1e-4));
}

TEST(Laplace, IsTheFivePointMatrixAndBiharmonicItsSquare) {
  for (const Size size : kSmallSizes) {
    const Matrix expected = laplace_matrix(size);
    EXPECT_EQ(matrix_of(Laplace(size), size), expected);
    EXPECT_EQ(matrix_of(Biharmonic(size), size), product(expected, expected));
    expect_stable_gain(Laplace(size), size);
    expect_stable_gain(Biharmonic(size), size);
  }
}

TEST(Anisotropy, IsSymmetricAndSemiDefiniteForAnyImage) {
  ThreadPool pool;
  for (const Size size : kSmallSizes) {
    Stencil stencil(size);
    steer(noise(size, 1), {.contrast = 3}, stencil, pool);
    const Matrix a = matrix_of(stencil, size);
    EXPECT_EQ(a, transposed(a));
    EXPECT_TRUE(is_semi_definite(a, 1e-5));
    expect_stable_gain(stencil, size);
  }
}

TEST(Anisotropy, IsLaplaceWhereTheImageIsFlat) {
  ThreadPool pool;
  for (const Size size : kSmallSizes) {
    Stencil stencil(size);
    steer(Plane(size), {}, stencil, pool);
    EXPECT_EQ(matrix_of(stencil, size), laplace_matrix(size));
  }
}

TEST(Anisotropy, DampsOnlyAcrossTheEdge) {
  const Ramp ramp;
  ThreadPool pool;
  const double squared_slope = 25.0 / 4;
  Stencil stencil(Ramp::kSize);
  steer(ramp.image, {.contrast = 2}, stencil, pool);
  EXPECT_NEAR(Ramp::diffusivity(stencil, ramp.bent_along), 1, 1e-4);
  EXPECT_NEAR(Ramp::diffusivity(stencil, ramp.bent_across), 1 / (1 + squared_slope), 1e-4);
}

TEST(Anisotropy, AddsTheStructuresOfChannels) {
  ThreadPool pool;
  const Plane u = noise({17, 5}, 2);
  Structure once(u.size());
  Structure twice(u.size());
  measure_structure(u, Accumulate::replace, once, pool);
  measure_structure(u, Accumulate::replace, twice, pool);
  measure_structure(u, Accumulate::add, twice, pool);
  for (Plane* part : {&once.stretch, &once.shear}) combine(1, *part, 1, *part, *part, pool);
  EXPECT_EQ(samples_of(once.stretch), samples_of(twice.stretch));
  EXPECT_EQ(samples_of(once.shear), samples_of(twice.shear));
}

TEST(Blur, IsAMirroredConvolution) {
  constexpr std::array kTaps{0.4F, 0.15F, 0.1F, 0.03F, 0.02F};
  ThreadPool pool;
  for (const Size size : kSmallSizes) {
    for (int radius = 0; radius < std::ssize(kTaps); ++radius) {
      const auto along = [&](int to, int from, int length) {
        double weight = 0;
        for (int k = -radius; k <= radius; ++k) {
          const int phase = (to + k + 2 * radius * length) % (2 * length);
          if (std::min(phase, 2 * length - 1 - phase) == from) weight += kTaps[std::abs(k)];
        }
        return weight;
      };
      const Matrix expected = tabulate(size, size, [&](int x, int y, int i, int j) {
        return along(x, i, size.width) * along(y, j, size.height);
      });
      const Matrix actual = matrix_of(size, size, [&](const Plane& in, Plane& out) {
        blur(in, std::span(kTaps).first(radius + 1), out, pool);
      });
      EXPECT_LT(distance(actual, expected), 1e-6);
    }
  }
}

TEST(Transfer, ProlongsBilinearlyAndGathersByTheTranspose) {
  ThreadPool pool;
  const auto hat = [](int fine, int coarse) {
    return std::max(0.0, 1 - std::abs(fine - 2 * coarse) / 2.0);
  };
  for (const Size size : kSmallSizes) {
    const Matrix expected = tabulate(
        coarser(size), size, [&](int x, int y, int i, int j) { return hat(x, i) * hat(y, j); });
    EXPECT_EQ(matrix_of(coarser(size), size,
                        [&](const Plane& in, Plane& out) { prolong(in, out, pool); }),
              expected);
    EXPECT_EQ(
        matrix_of(size, coarser(size), [&](const Plane& in, Plane& out) { gather(in, out, pool); }),
        transposed(expected));
  }
}

TEST(Fed, EqualsExplicitStepsOfTheDefiningSizes) {
  const Size size{19, 6};
  const Laplace op(size);
  const Plane source = noise(size, 2);
  ThreadPool pool;
  Plane gain(size);
  op.stable_gain(nullptr, gain, pool);
  multiply(gain, random_mask(size, 0.8), gain, pool);
  for (int steps = 1; steps <= 6; ++steps) {
    Plane expected = noise(size, 1);
    Plane scratch(size);
    for (int i = 0; i < steps; ++i) {
      const double cosine = std::cos(std::numbers::pi * (2 * i + 1) / (4 * steps + 2));
      op.residual(expected, {nullptr, &source}, scratch, pool);
      multiply(scratch, gain, scratch, pool);
      combine(1, expected, static_cast<float>(0.5 / (cosine * cosine)), scratch, expected, pool);
    }
    Plane actual = noise(size, 1);
    fed_cycle(op, {nullptr, &source}, gain, steps, actual, scratch, pool);
    EXPECT_LT(distance(actual, expected), 0.02) << steps;
  }
}

TEST(PlaneMath, MatchesPlainLoops) {
  ThreadPool pool;
  for (const Size size : kSmallSizes) {
    const Plane x = noise(size, 1);
    const Plane y = noise(size, 2);
    Plane combined(size);
    Plane multiplied(size);
    combine(2, x, -3, y, combined, pool);
    multiply(x, y, multiplied, pool);
    double sum = 0;
    for (int j = 0; j < size.height; ++j) {
      for (int i = 0; i < size.width; ++i) {
        EXPECT_EQ(combined.at(i, j), 2 * x.at(i, j) - 3 * y.at(i, j));
        EXPECT_EQ(multiplied.at(i, j), x.at(i, j) * y.at(i, j));
        sum += multiplied.at(i, j);
      }
    }
    EXPECT_NEAR(dot(x, y, pool), sum, 1e-6 * sum);
  }
}

TEST(Kernels, GiveTheSameBitsOnEveryMachine) {
  // The second size has several bands.
  for (const Size size : {Size{37, 9}, Size{2051, 67}}) {
    const Plane start = noise(size, 1);
    EXPECT_TRUE(same_on_every_machine([&](int threads) {
      ThreadPool pool(threads);
      Plane u(size);
      Plane scratch(size);
      Plane gain(size);
      blur(start, std::array{0.6F, 0.15F, 0.05F}, u, pool);
      Stencil stencil(size);
      steer(u, {.contrast = 3}, stencil, pool);
      const auto diffuse = [&](const Operator& op) {
        op.stable_gain(nullptr, gain, pool);
        fed_cycle(op, {}, gain, 2, u, scratch, pool);
      };
      diffuse(stencil);
      diffuse(Laplace(size));
      diffuse(Biharmonic(size));
      Plane coarse(coarser(size));
      gather(u, coarse, pool);
      prolong(coarse, scratch, pool);
      return std::pair{samples_of(scratch), dot(u, scratch, pool)};
    }));
  }
}

}  // namespace
}  // namespace stipple::testing
