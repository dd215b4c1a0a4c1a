#include <gtest/gtest.h>

#include "codec/base/random.h"
#include "format/points/level_forecast.h"
#include "format/points/mask_syntax.h"

namespace stipple {
namespace {

RingCounts::Packed count_rings(const std::vector<Point>& points, const Point& site) {
  RingCounts::Packed counts = 0;
  for (const Point& point : points) {
    const std::int64_t d = distance2(point, site);
    const auto ring =
        std::ranges::count_if(std::array{2, 8, 25}, [d](int limit) { return d > limit; });
    if (d <= 121) counts += 1U << (8 * ring);
  }
  return counts;
}

TEST(RingCounts, CountTheEarlierPointsByDistance) {
  for (const float density : {0.2F, 1.0F}) {
    Random random(3);
    RingCounts rings(30);
    std::vector<Point> points;
    for (int y = 0; y < 30; ++y) {
      for (int x = 0; x < 30; ++x) {
        ASSERT_EQ(rings.row(y)[x], count_rings(points, {x, y})) << x << ", " << y;
        if (random.unit() >= density) continue;
        points.push_back({x, y});
        rings.add_point(x, y);
      }
      rings.retire(y);
    }
  }
}

TEST(CausalNeighbours, AreTheNearestEarlierPoints) {
  // Two points in each column, so that none is forgotten.
  Random random(4);
  std::vector<Point> points;
  for (int x = 0; x < 40; ++x)
    points.insert(points.end(), {{x, random.below(9)}, {x, random.between(9, 30)}});
  std::sort(points.begin(), points.end(), in_raster_order);
  CausalNeighbours causal({40, 31}, {});
  for (int index = 0; index < std::ssize(points); ++index) {
    Neighbours expected;
    for (int other = 0; other < index; ++other)
      expected.offer(other, distance2(points[index], points[other]));
    const Neighbours found = causal.next(points, index);
    EXPECT_TRUE(std::ranges::equal(found.entries(), expected.entries(), {},
                                   &Neighbours::Entry::distance2, &Neighbours::Entry::distance2));
  }
}

TEST(LevelForecast, HasAPeakForEachSideOfAnEdge) {
  const std::vector<Point> points{{0, 0, {-6}}, {2, 0, {6}}};
  Neighbours neighbours;
  neighbours.offer(0, 5);
  neighbours.offer(1, 5);
  const LevelForecast forecast(neighbours, points, 0);
  const auto mass = [&](int level) { return forecast.below(level + 1) - forecast.below(level); };
  EXPECT_EQ(forecast.centre(), 0);
  EXPECT_EQ(forecast.spread(), 6 * LevelForecast::kUnit);
  EXPECT_GT(mass(-6), mass(-3));
  EXPECT_GT(mass(6), mass(3));
  for (int level = -200; level < 200; ++level) EXPECT_GE(mass(level), 0);
}

}  // namespace
}  // namespace stipple
