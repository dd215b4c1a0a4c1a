#include "methods/inpaint/diffusion/diffusion.h"

#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "codec/base/plane_math.h"
#include "codec/base/samples.h"
#include "methods/inpaint/diffusion/eed_operator.h"
#include "methods/inpaint/diffusion/gaussian.h"
#include "stipple/error.h"
#include "tests/methods/direct_solve.h"
#include "tests/support/corpus.h"
#include "tests/support/machines.h"
#include "tests/support/masks.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

constexpr std::array kLinearModes{Mode::homogeneous, Mode::biharmonic};
constexpr std::array kDiffusionModes{Mode::homogeneous, Mode::biharmonic, Mode::eed};
constexpr std::array kSolvers{Solver::multigrid, Solver::fed};

Planes planes_of(const Image& image) {
  ThreadPool pool;
  return to_planes(image, pool);
}

Planes inpainted(const Image& image, const Plane& known, Mode mode,
                 Solver solver = Solver::automatic, int threads = 1) {
  InpaintOptions options;
  options.mode = mode;
  options.solver = solver;
  return planes_of(inpaint(image, image_of(known), options, {.threads = threads}));
}

std::string refusal(const Image& image, const Image& mask, const InpaintOptions& options = {}) {
  try {
    static_cast<void>(inpaint(image, mask, options));
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

// A tenth of the half grey level that is promised.
void expect_direct_solution(const Plane& image, const Plane& known) {
  for (const Mode mode : kLinearModes) {
    const Plane expected = direct_inpainting(mode, image, known);
    for (const Solver solver : kSolvers) {
      EXPECT_LT(distance(inpainted(image_of(image), known, mode, solver)[0], expected), 0.05)
          << name_of(mode) << (solver == Solver::fed ? " by FED, " : " by multigrid, ")
          << image.width() << "x" << image.height();
    }
  }
}

TEST(Diffusion, MatchesADirectSolveAtEveryDensity) {
  const Size size{83, 62};
  for (const double density : {0.001, 0.01, 0.04, 0.2, 0.5}) {
    SCOPED_TRACE(density);
    expect_direct_solution(noise(size, 3), random_mask(size, density));
  }
}

TEST(Diffusion, MatchesADirectSolveInALargeHole) {
  expect_direct_solution(noise({75, 80}, 4), hole_mask({75, 80}));
}

TEST(Diffusion, MatchesADirectSolveAtSmallAndThinSizes) {
  for (const int width : {1, 2, 3, 4, 5, 16, 33}) {
    for (const int height : {1, 2, 3, 6, 17}) {
      const Size size{width, height};
      for (const double density : {0.0, 0.2, 1.0}) {
        expect_direct_solution(noise(size, 5), random_mask(size, density));
      }
    }
  }
}

// The tensor of a ramp is constant, so the ramp is a steady state.
TEST(Eed, ReproducesARamp) {
  const Size size{40, 36};
  Plane ramp(size);
  Plane known(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      ramp.at(x, y) = static_cast<float>(3 * x + 2 * y);
      known.at(x, y) = x < 5 || y < 5 || x >= 35 || y >= 31 ? 1 : 0;
    }
  }
  EXPECT_LT(distance(inpainted(image_of(ramp), known, Mode::eed)[0], ramp), 0.1);
}

TEST(Eed, DiffusesFullyAlongAnEdgeAndByCharbonnierAcrossIt) {
  const Ramp ramp;
  Planes u;
  u.push_back(ramp.image.clone());
  ThreadPool pool;
  EedOperator op(Ramp::kSize, 1, {.lambda = 2});
  op.steer(u, pool);
  EXPECT_NEAR(Ramp::diffusivity(op.stencil(), ramp.bent_along), 1, 1e-4);
  EXPECT_NEAR(Ramp::diffusivity(op.stencil(), ramp.bent_across), 1 / std::sqrt(1 + 25.0 / 4), 1e-4);
}

TEST(Eed, BothSolversReachTheSameSteadyState) {
  for (const Size size : {Size{1, 1}, Size{1, 9}, Size{16, 2}, Size{50, 37}}) {
    const Image image = scene(size, 3);
    const Plane known = random_mask(size, 0.05);
    const Planes u = inpainted(image, known, Mode::eed, Solver::multigrid);
    const Planes by_fed = inpainted(image, known, Mode::eed, Solver::fed);
    ThreadPool pool;
    EedOperator op(size, 3, {});
    op.steer(u, pool);
    for (int channel = 0; channel < 3; ++channel) {
      EXPECT_LT(distance(u[channel], by_fed[channel]), 0.2);
      Plane residual(size);
      op.stencil().residual(u[channel], {}, residual, pool);
      multiply(residual, complement(known), residual, pool);
      EXPECT_LT(distance(residual, Plane(size)), 0.01);
    }
  }
}

// Momentum alone leaves some pixels of such an image swinging.
TEST(Eed, SettlesOnBlackAndWhiteNoise) {
  const Size size{48, 48};
  ThreadPool pool;
  Planes u;
  u.push_back(random_mask(size, 0.5, 7));
  combine(kWhite, u[0], 0, u[0], u[0], pool);
  const auto diffusion = make_diffusion({.mode = Mode::eed}, size, 1, pool);
  diffusion->set_mask(random_mask(size, 0.3));
  EXPECT_LT(diffusion->settle(u, {0.01F, 1000}), 1000);
}

TEST(Eed, TreatsGreyStoredAsColourAsGrey) {
  const Size size{40, 30};
  const Plane known = random_mask(size, 0.1);
  const Image grey = scene(size);
  Planes channels = planes_of(grey);
  for (int copy = 0; copy < 2; ++copy) channels.push_back(channels[0].clone());
  Image colour = Image::integers(size.width, size.height, 3);
  ThreadPool pool;
  write_samples(channels, colour, pool);
  EXPECT_LT(distance(inpainted(colour, known, Mode::eed)[2], inpainted(grey, known, Mode::eed)[0]),
            0.01);
}

TEST(Eed, JacobianMatchesFiniteDifferencesAndItsTranspose) {
  ThreadPool pool;
  for (const Size size : {Size{1, 6}, Size{7, 1}, Size{16, 5}, Size{19, 11}}) {
    const auto two = [&](int seed, float scale) {
      Planes planes = make_planes(size, 2);
      for (Plane& plane : planes) combine(scale, noise(size, ++seed), 0, plane, plane, pool);
      return planes;
    };
    const Planes u = two(10, 0.1F);
    const Planes v = two(20, 0.004F);
    const Planes z = two(30, 0.004F);
    EedOperator op(size, 2, {.lambda = 2});
    const auto flux_at = [&](float step, int channel) {
      Planes moved = make_planes(size, 2);
      for (int c = 0; c < 2; ++c) combine(1, u[c], step, v[c], moved[c], pool);
      op.steer(moved, pool);
      Plane flux(size);
      op.stencil().residual(moved[channel], {}, flux, pool);
      return flux;
    };
    Planes forward = make_planes(size, 2);
    Planes backward = make_planes(size, 2);
    op.steer(u, pool);
    op.derive(u, v, forward, pool);
    op.derive_transposed(u, z, backward, pool);
    EXPECT_NEAR(dot(z[0], forward[0], pool) + dot(z[1], forward[1], pool),
                dot(v[0], backward[0], pool) + dot(v[1], backward[1], pool), 1e-4);
    Plane slope(size);
    combine(25, flux_at(0.02F, 1), -25, flux_at(-0.02F, 1), slope, pool);
    EXPECT_LT(distance(slope, forward[1]), 5e-3);
  }
}

TEST(Gaussian, MatchesTheExponential) {
  EXPECT_EQ(gaussian_taps(0), std::vector<float>{1});
  const std::vector<float> taps = gaussian_taps(1.6);
  ASSERT_EQ(taps.size(), 6);
  double sum = -taps[0];
  for (int k = 0; k < 6; ++k) {
    EXPECT_NEAR(taps[k] / taps[0], std::exp(-k * k / (2 * 1.6 * 1.6)), 1e-6);
    sum += 2 * taps[k];
  }
  EXPECT_NEAR(sum, 1, 1e-6);
}

TEST(Diffusion, GivesTheSameBitsOnEveryMachine) {
  for (const Mode mode : kDiffusionModes) {
    for (const Solver solver : kSolvers) {
      EXPECT_TRUE(same_on_every_machine([&](int threads) {
        const Size size{37, 21};
        return samples_of(inpainted(scene(size), random_mask(size, 0.1), mode, solver, threads)[0]);
      })) << name_of(mode);
    }
  }
}

TEST(Diffusion, GivesTheSameBitsWhenThreadsShareTheRows) {
  const Size size{4100, 70};  // Several bands on the two finest grids.
  const Plane known = random_mask(size, 0.1);
  for (const Mode mode : kDiffusionModes) {
    const auto one_step = [&](int threads) {
      ThreadPool pool(threads);
      Planes u;
      u.push_back(noise(size, 1));
      const auto diffusion = make_diffusion({mode, {}, Solver::multigrid}, size, 1, pool);
      diffusion->set_mask(known);
      diffusion->settle(u, {0, 1});
      return samples_of(u[0]);
    };
    EXPECT_TRUE(one_step(1) == one_step(3)) << name_of(mode);
  }
}

TEST(Diffusion, ReproducesThePublishedErrorsOfARegularGrid) {
  SKIP_WITHOUT_CORPUS();
  const Image trui = corpus_image("grey/trui.png");
  const Planes original = planes_of(trui);
  Plane known(original[0].size());
  for (int y = 2; y < known.height(); y += 5) {
    for (int x = 2; x < known.width(); x += 5) known.at(x, y) = 1;
  }
  const auto error_of = [&](Mode mode) {
    ThreadPool pool;
    Plane error(known.size());
    combine(1, inpainted(trui, known, mode)[0], -1, original[0], error, pool);
    return dot(error, error, pool) / static_cast<double>(known.size().area());
  };
  EXPECT_NEAR(error_of(Mode::homogeneous), 181.72, 0.01);
  EXPECT_NEAR(error_of(Mode::biharmonic), 107.96, 0.01);
  EXPECT_NEAR(error_of(Mode::eed), 102.85, 0.1);
}

TEST(Inpaint, IgnoresNanAtUnknownPixelsAndRefusesItAtKnownOnes) {
  Plane image({3, 1});
  image.at(0, 0) = 10;
  image.at(1, 0) = std::numeric_limits<float>::quiet_NaN();
  image.at(2, 0) = 30;
  Plane known({3, 1});
  known.at(0, 0) = known.at(2, 0) = 1;
  for (const Mode mode : kDiffusionModes) {
    EXPECT_NEAR(inpainted(image_of(image), known, mode)[0].at(1, 0), 20, 0.01);
  }
  InpaintOptions inverted;
  inverted.invert_mask = true;
  EXPECT_EQ(refusal(image_of(image), image_of(known), inverted),
            "the pixel at 1,0 is not a finite number");
}

TEST(Inpaint, LeavesABlackImageBlack) {
  const Size size{20, 20};
  for (const Mode mode : kDiffusionModes) {
    for (const Solver solver : kSolvers) {
      const Planes u = inpainted(Image::integers(20, 20, 1), random_mask(size, 0.1), mode, solver);
      EXPECT_EQ(distance(u[0], Plane(size)), 0);
    }
  }
}

TEST(Inpaint, RefusesABadMaskOrParameter) {
  const Image image = scene({8, 6});
  EXPECT_EQ(refusal(image, scene({6, 8})), "the mask is 6x8, but the image is 8x6");
  EXPECT_TRUE(refusal(image, Image::integers(8, 6, 1)).starts_with("the mask is empty"));
  InpaintOptions options;
  options.mode = Mode::eed;
  options.eed.lambda = 0;
  EXPECT_EQ(refusal(image, image, options), "lambda must be from 0.01 to 1e6");
}

TEST(Inpaint, StopsWhenCancelled) {
  const Image image = scene({8, 6});
  Runtime runtime;
  runtime.progress = [](double) { return false; };
  EXPECT_THROW(static_cast<void>(inpaint(image, image, {}, runtime)), Error);
}

}  // namespace
}  // namespace stipple::testing
