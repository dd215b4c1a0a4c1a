#include "stipple/optimise.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "codec/base/plane_math.h"
#include "codec/base/samples.h"
#include "methods/optimise/halftone.h"
#include "methods/optimise/tonal.h"
#include "stipple/error.h"
#include "tests/methods/direct_solve.h"
#include "tests/support/corpus.h"
#include "tests/support/machines.h"
#include "tests/support/masks.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

constexpr std::array kModes{Mode::homogeneous, Mode::biharmonic, Mode::eed};
constexpr std::array kSelections{Selection::grid, Selection::random, Selection::analytic,
                                 Selection::sparsify, Selection::densify};
constexpr Size kSize{40, 30};

Plane plane_of(const Image& image) {
  ThreadPool pool;
  return std::move(to_planes(image, pool)[0]);
}

Plane known_of(const Optimised& result) {
  ThreadPool pool;
  Plane known = plane_of(result.mask);
  combine(1 / kWhite, known, 0, known, known, pool);
  return known;
}

double mse_of(const Plane& a, const Plane& b) {
  ThreadPool pool;
  Plane difference(a.size());
  combine(1, a, -1, b, difference, pool);
  return dot(difference, difference, pool) / static_cast<double>(a.size().area());
}

std::int64_t count_points(const Image& mask) {
  return std::ranges::count(std::get<std::vector<std::uint8_t>>(mask.samples), 255);
}

TEST(Tonal, EverySolverReachesTheLeastSquaresOptimum) {
  const Image image = scene(kSize);
  const Plane known = random_mask(kSize, 0.05);
  for (const Mode mode : {Mode::homogeneous, Mode::biharmonic}) {
    const Plane optimum = direct_tonal_optimum(mode, plane_of(image), known);
    const double least = mse_of(optimum, plane_of(image));
    for (const Tonal tonal : {Tonal::descent, Tonal::fed, Tonal::cg}) {
      const Optimised result = optimise(
          image, {.mode = mode, .mask = image_of(known), .tonal = tonal, .tonal_tolerance = 1e-8});
      EXPECT_NEAR(result.mse, least, 1e-3 * least);
      EXPECT_LT(mse_of(plane_of(result.reconstruction), optimum), 1e-3 * least);
    }
  }
}

TEST(Tonal, EedAdjointMatchesFiniteDifferencesOfWholeSolves) {
  constexpr Stop kTight{1e-4F, 300};
  ThreadPool pool;
  Task task(to_planes(scene({24, 20}, 2), pool), {.mode = Mode::eed}, 1, pool);
  Sketch sketch(task);
  for (int i = 0; i < 30; ++i) sketch.add({i * 7 % 24, i * 2 / 3}, task);
  task.diffusion->set_mask(sketch.known);
  task.diffusion->settle(sketch.u, kTight);
  Adjoint adjoint(task);
  adjoint.of_error(sketch, kTight);
  for (const int index : {0, 9, 14, 22, 29}) {
    const Point point = sketch.points[index];
    const auto error_with = [&](float change) {
      Planes u = task.new_planes();
      copy(sketch.u, u);
      u[1].at(point.x, point.y) += change;
      task.diffusion->settle(u, kTight);
      return task.error_of(u) / 2;
    };
    const double slope = (error_with(0.25F) - error_with(-0.25F)) / 0.5;
    EXPECT_NEAR(adjoint.result()[1].at(point.x, point.y), slope, 1 + 0.01 * std::abs(slope));
  }
}

TEST(Tonal, TheSolversAgreeForEed) {
  const Image image = scene({30, 25});
  const auto run = [&](Tonal tonal) {
    return optimise(image, {.mode = Mode::eed, .selection = Selection::grid, .tonal = tonal}).mse;
  };
  const double best = run(Tonal::cg);
  EXPECT_LT(best, 0.8 * run(Tonal::none));
  EXPECT_NEAR(run(Tonal::descent), best, 0.02 * best);
  EXPECT_NEAR(run(Tonal::fed), best, 0.02 * best);
}

TEST(Selection, KeepsTheWantedNumberOfPointsAtAnySize) {
  for (const Size size : {Size{1, 1}, Size{2, 1}, Size{1, 40}, Size{13, 9}}) {
    for (const double density : {1e-9, 0.1, 0.9, 1.0}) {
      const auto wanted = std::max(1LL, std::llround(density * static_cast<double>(size.area())));
      for (const Selection selection : kSelections) {
        const Optimised result =
            optimise(scene(size), {.density = density, .selection = selection, .exchanges = 5});
        EXPECT_EQ(count_points(result.mask), result.points);
        const double slack = selection == Selection::grid ? 0.15 * static_cast<double>(wanted) : 0;
        EXPECT_NEAR(result.points, wanted, slack);
        EXPECT_LE(result.mse, result.mse_selected + 0.01);
      }
    }
  }
}

TEST(Selection, CopesWithAFlatImage) {
  for (const Selection selection : kSelections) {
    for (const Mode mode : kModes) {
      const Optimised result = optimise(Image::integers(10, 10, 1),
                                        {.mode = mode, .selection = selection, .exchanges = 5});
      EXPECT_EQ(result.points, 4);
      EXPECT_EQ(result.mse, 0);
    }
  }
}

TEST(Selection, AdaptiveMasksBeatARandomOneByADirectSolve) {
  const Image image = scene(kSize);
  const Plane original = plane_of(image);
  const auto error_with = [&](Selection selection) {
    const Optimised result =
        optimise(image, {.density = 0.15, .selection = selection, .tonal = Tonal::none});
    const double error =
        mse_of(direct_inpainting(Mode::homogeneous, original, known_of(result)), original);
    EXPECT_NEAR(result.mse, error, 0.01);
    return error;
  };
  const double random = error_with(Selection::random);
  for (const Selection selection : {Selection::analytic, Selection::sparsify, Selection::densify}) {
    EXPECT_LT(error_with(selection), 0.7 * random);
  }
}

TEST(Halftone, FollowsTheDensityAndElectrostaticsSpreadsAClump) {
  Plane density({60, 30});
  for (int y = 0; y < 30; ++y) {
    for (int x = 0; x < 60; ++x) density.at(x, y) = x < 30 ? 0.02F : 0.06F;
  }
  const auto on_the_left = [](const std::vector<Point>& points) {
    return std::ranges::count_if(points, [](const Point& point) { return point.x < 30; });
  };
  std::vector<Point> points = floyd_steinberg(density);
  ASSERT_EQ(points.size(), 72);
  EXPECT_NEAR(on_the_left(points), 18, 3);
  for (int i = 0; i < 72; ++i) points[i] = {i % 9, i / 9};
  Random random(1);
  ThreadPool pool;
  points = electrostatic(density, points, random, pool, [](double) {});
  EXPECT_NEAR(on_the_left(points), 18, 2);
  for (int i = 0; i < 72; ++i) {
    for (int j = 0; j < i; ++j) EXPECT_GE(distance2(points[i], points[j]), 4);
  }
}

TEST(Exchange, ImprovesARandomMaskAndKeepsTheImagesValuesUnlessRefitting) {
  const Image image = scene(kSize);
  for (const Mode mode : kModes) {
    for (const Exchange exchange : {Exchange::nonlocal, Exchange::guided}) {
      const Optimised result = optimise(image, {.density = 0.1,
                                                .mode = mode,
                                                .selection = Selection::random,
                                                .exchanges = 600,
                                                .exchange = exchange,
                                                .tonal = Tonal::none});
      EXPECT_EQ(count_points(result.mask), 120);
      EXPECT_EQ(result.exchanges_tried, 600);
      EXPECT_LT(result.mse, 0.6 * result.mse_selected);
      ThreadPool pool;
      Plane expected = plane_of(image);
      multiply(expected, known_of(result), expected, pool);
      EXPECT_LT(distance(plane_of(result.values), expected), 1e-3);
    }
  }
}

// A ramp, a plateau and a ramp are exact with a point at each end and each kink, and only then.
TEST(Exchange, FindsTheKinksOfAPolyline) {
  Plane line({40, 1});
  for (int x = 0; x < 40; ++x) line.at(x, 0) = 8.0F * static_cast<float>(std::min({x, 11, 39 - x}));
  const Optimised result = optimise(image_of(line), {.density = 0.1, .exchanges = 300});
  for (const int x : {0, 11, 28, 39}) EXPECT_NE(known_of(result).at(x, 0), 0) << x;
  EXPECT_LT(result.mse, 1e-3);
}

// Sharp edges make EED slow to settle, and its Jacobian hard to invert.
TEST(Exchange, ImprovesEedOnBlackAndWhite) {
  Plane stripes({32, 32});
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) stripes.at(x, y) = (x * x / 24 + y) % 13 < 5 ? kWhite : 0;
  }
  const Optimised result =
      optimise(image_of(stripes), {.density = 0.1, .mode = Mode::eed, .exchanges = 400});
  EXPECT_LT(result.mse_exchanged, 0.8 * result.mse_selected);
  EXPECT_LE(result.mse, result.mse_exchanged * 1.001);
}

TEST(Optimise, GivesTheSameBitsOnEveryMachineAndOthersForAnotherSeed) {
  const Image image = scene({17, 9}, 2);
  for (const Mode mode : kModes) {
    const auto run = [&](int threads, std::uint64_t seed) {
      return optimise(image, {.mode = mode, .exchanges = 4, .tonal_tolerance = 0.5, .seed = seed},
                      {.threads = threads})
          .values;
    };
    EXPECT_TRUE(same_on_every_machine([&](int threads) { return run(threads, 0); }));
    EXPECT_FALSE(run(1, 0) == run(1, 1));
  }
}

TEST(Optimise, ReportsRisingProgressAndCanBeCancelled) {
  std::vector<double> reports;
  Runtime runtime;
  runtime.progress = [&](double done) { return reports.emplace_back(done) <= 1; };
  static_cast<void>(optimise(scene(kSize), {.exchanges = 50}, runtime));
  EXPECT_TRUE(std::ranges::is_sorted(reports));
  EXPECT_EQ(reports.back(), 1);
  runtime.progress = [](double done) { return done < 0.3; };
  EXPECT_THROW(static_cast<void>(optimise(scene(kSize), {.exchanges = 50}, runtime)), Error);
}

TEST(Optimise, RefusesABadDensityOrImage) {
  constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
  for (const double density : {0.0, -0.1, 1.01, kNan}) {
    EXPECT_THROW(static_cast<void>(optimise(scene(kSize), {.density = density})), Error);
  }
  Plane holed(kSize);
  holed.at(3, 4) = kNan;
  EXPECT_THROW(static_cast<void>(optimise(image_of(holed))), Error);
}

TEST(Optimise, ReproducesThePublishedTonalOptimumOfARegularGrid) {
  SKIP_WITHOUT_CORPUS();
  const Optimised result = optimise(corpus_image("grey/trui.png"), {.selection = Selection::grid});
  EXPECT_NEAR(result.mse_selected, 181.72, 0.01);
  EXPECT_NEAR(result.mse, 101.62, 0.01);
}

TEST(Optimise, BeatsThePapersBestByATenthWithAFewExchanges) {
  SKIP_WITHOUT_CORPUS();
  EXPECT_LT(optimise(corpus_image("grey/trui.png"), {.exchanges = 8000}).mse, 24.5);
}

}  // namespace
}  // namespace stipple::testing
