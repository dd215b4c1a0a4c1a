// The parts of the search, each against a direct computation.

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "codec/base/plane_math.h"
#include "codec/base/portable_math.h"
#include "codec/base/samples.h"
#include "decoder/points/points.h"
#include "encoder/points/quantise.h"
#include "encoder/points/sweep.h"
#include "encoder/search/block_errors.h"
#include "encoder/search/point_index.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

// A scene, and a regular grid of its pixels.
struct GridCode {
  GridCode(Size size, Mode mode)
      : source{{{.size = size, .mode = mode}}, layers_of(to_planes(scene(size), pool))},
        code{{source.header()}, {Layer{}}} {
    layer().settings.quantiser.fineness = 4 * Quantiser::kPerOctave;
    layer().settings.contrast = 5;
    for (int y = 2; y < size.height; y += 5) {
      for (int x = 2; x < size.width; x += 5) {
        layer().points.push_back(
            {x, y, {nearest_level(source.layers[0].full[0].at(x, y), layer().settings)}});
      }
    }
  }

  Layer& layer() { return code.layers[0]; }

  Planes errors() {
    Planes planes = inpaint_layer(code.header(), layer(), std::nullopt, pool);
    combine(1, planes[0], -1, source.layers[0].full[0], planes[0], pool);
    return planes;
  }

  double squared_error() {
    const Planes planes = errors();
    return dot(planes[0], planes[0], pool);
  }

  void run(const SweepPlan& plan) {
    Random random(1);
    sweep(source, plan, code, random, pool);
  }

  ThreadPool pool;
  Source source;
  PointCode code;
};

TEST(Window, PredictsWhatAChangeDoesToTheWholeImage) {
  for (const Mode mode : {Mode::homogeneous, Mode::biharmonic, Mode::eed}) {
    GridCode grid({160, 160}, mode);
    const Planes errors = grid.errors();
    const std::optional<Plane> no_guide;
    Window window({mode, grid.layer(), no_guide, errors}, {32, 32, 128, 128}, {48, 48, 112, 112});
    const auto local_error = [&] {
      const std::vector<float> blocks =
          block_errors(window.solve(window.points()), window.target());
      return std::accumulate(blocks.begin(), blocks.end(), 0.0);
    };
    const double offset = grid.squared_error() - local_error();
    const auto raise = [](std::vector<Point>& points, int position) {
      std::ranges::find_if(points, [&](const Point& point) {
        return point.x == position && point.y == position;
      })->level[0] -= 5;
    };
    const double before = local_error();
    raise(window.points(), 72 - 32);
    raise(grid.layer().points, 72);
    EXPECT_NEAR(local_error() + offset, grid.squared_error(), 0.02 * (local_error() - before))
        << name_of(mode);
  }
}

TEST(Tonal, LowersTheErrorOnTheLevelsForEveryOperator) {
  for (const Mode mode : {Mode::homogeneous, Mode::biharmonic, Mode::eed}) {
    GridCode grid({60, 50}, mode);
    const double before = grid.squared_error();
    grid.run({.lambda = 1, .refits = 10, .round = {}});
    EXPECT_LT(grid.squared_error(), 0.9 * before) << name_of(mode);
  }
}

TEST(Sweep, SparsificationKeepsThePointsThatMatter) {
  GridCode grid({300, 100}, Mode::homogeneous);
  const std::size_t points = grid.layer().points.size();
  const double before = grid.squared_error();
  grid.run({20, 0, 4, {{.remove = 1}, 0, 8}});
  EXPECT_LT(grid.layer().points.size(), points * 2 / 3);
  EXPECT_LT(grid.squared_error(), 1.03 * before);
}

TEST(Sweep, ExchangeLowersTheErrorWithAsManyDistinctPoints) {
  GridCode grid({300, 100}, Mode::eed);
  const std::size_t points = grid.layer().points.size();
  const double before = grid.squared_error();
  grid.run({20, 0, 6, {{.shift = 2}, 8, 4}});
  const std::vector<Point>& after = grid.layer().points;
  EXPECT_EQ(after.size(), points);
  EXPECT_EQ(std::ranges::adjacent_find(after, std::not_fn(in_raster_order)), after.end());
  EXPECT_LT(grid.squared_error(), 0.6 * before);
}

TEST(Cells, KeepMovesApartAndChargeEachItsOwnBlocks) {
  const Size size{80, 20};
  Cells cells(size);
  cells.claim({10, 10, 8});
  EXPECT_FALSE(cells.is_free({20, 10, 8}));
  ASSERT_TRUE(cells.is_free({40, 10, 8}));
  cells.claim({40, 10, 8});
  Planes changed = make_planes(size, 1);
  changed[0].at(12, 9) = 2;
  changed[0].at(37, 14) = 3;
  changed[0].at(79, 19) = 5;  // Far from both.
  const std::vector<float> after = block_errors(changed, make_planes(size, 1));
  EXPECT_EQ(cells.changes(std::vector<float>(after.size()), after), (std::vector<float>{4, 9}));
}

TEST(BlockErrors, LandInTheirOwnBlocksInEveryBand) {
  const Size size{514, 301};
  Planes changed = make_planes(size, 1);
  std::vector<float> expected(blocks_of(size).area());
  for (int y = 0; y < size.height; ++y) {
    changed[0].at(size.width - 1 - y, y) = 2;
    expected[block_at(size, size.width - 1 - y, y)] += 4;
  }
  ThreadPool pool(3);
  EXPECT_EQ(block_errors(changed, make_planes(size, 1), pool), expected);
}

TEST(PointIndex, FindsTheNearestPoints) {
  Random random(1);
  for (const int count : {0, 3, 40, 900}) {
    const Size size{random.between(1, 200), random.between(1, 90)};
    std::vector<Point> points(count);
    for (Point& point : points) point = {random.below(size.width), random.below(size.height)};
    const PointIndex index(size, points);
    for (int query = 0; query < 100; ++query) {
      const Point place{random.below(size.width), random.below(size.height)};
      std::vector<std::int64_t> expected;
      for (int i = 1; i < count; ++i) expected.push_back(distance2(place, points[i]));
      std::sort(expected.begin(), expected.end());
      expected.resize(std::min<std::size_t>(expected.size(), Neighbours::kMax));
      const Neighbours near = index.nearest(place.x, place.y, 0);
      std::vector<std::int64_t> found;
      for (const Neighbours::Entry& entry : near.entries())
        found.push_back(distance2(place, points[entry.index]));
      ASSERT_EQ(found, expected);
    }
  }
}

TEST(PortableMath, AgreesWithTheLibrary) {
  for (int step = -300; step < 300; ++step) {
    const double x = step * 0.137;
    EXPECT_NEAR(portable::exp2(x) / std::exp2(x), 1, 1e-7);
    EXPECT_NEAR(portable::log2(std::exp2(x)), x, 1e-7);
  }
}

}  // namespace
}  // namespace stipple::testing
