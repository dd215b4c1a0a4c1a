#include "encoder/dial.h"

#include <gtest/gtest.h>

#include <cmath>

namespace stipple::testing {
namespace {

constexpr double kDialSlack = 0.001;

JudgedCode reading_of(double surplus) {
  return {{}, {surplus, surplus <= kDialSlack, std::abs(surplus) <= kDialSlack}};
}

TEST(Dial, HitsACurveInAFewPasses) {
  int passes = 0;
  DialSearch search;
  const double nearest =
      search
          .turn({0, -20, 20, 0.5, 20},
                [&](double setting) {
                  ++passes;
                  return reading_of(3 - 0.4 * setting - 0.02 * setting * setting);
                })
          .nearest;
  EXPECT_TRUE(search.has_hit());
  EXPECT_NEAR(nearest, std::sqrt(250) - 10, 0.01);
  EXPECT_LE(passes, 5);
}

TEST(Dial, CrossesAPlateauAndBracketsAJump) {
  DialSearch search;
  const DialSearch::Bracket bracket = search.turn(
      {0, -50, 50, 1, 24}, [](double setting) { return reading_of(setting < 13 ? 0.1 : -2); });
  EXPECT_FALSE(search.has_hit());
  EXPECT_NEAR(bracket.too_large.value_or(0), 12.99, 0.01);
  EXPECT_NEAR(bracket.too_small.value_or(0), 13.01, 0.01);
  EXPECT_TRUE(std::move(search).best());
}

TEST(Dial, StopsAtItsEndWithNothingAllowed) {
  int passes = 0;
  DialSearch search;
  search.turn({0, 0, 4, 1, 20}, [&](double /*setting*/) {
    ++passes;
    return reading_of(9);
  });
  EXPECT_EQ(passes, 2);
  EXPECT_FALSE(std::move(search).best());
}

}  // namespace
}  // namespace stipple::testing
