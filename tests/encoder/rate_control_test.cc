#include "encoder/rate/rate_control.h"

#include <gtest/gtest.h>

#include <cmath>

namespace stipple::testing {
namespace {

constexpr double kRateSlack = 0.001;

JudgedCode reading_of(double surplus) {
  return {{}, {surplus, surplus <= kRateSlack, std::abs(surplus) <= kRateSlack}};
}

TEST(RateControl, HitsACurveInAFewPasses) {
  int passes = 0;
  RateControl control;
  const double nearest =
      control
          .search({0, -20, 20, 0.5, 20},
                  [&](double setting) {
                    ++passes;
                    return reading_of(3 - 0.4 * setting - 0.02 * setting * setting);
                  })
          .nearest;
  EXPECT_TRUE(control.has_hit());
  EXPECT_NEAR(nearest, std::sqrt(250) - 10, 0.01);
  EXPECT_LE(passes, 5);
}

TEST(RateControl, CrossesAPlateauAndBracketsAJump) {
  RateControl control;
  const RateControl::Bracket bracket = control.search(
      {0, -50, 50, 1, 24}, [](double setting) { return reading_of(setting < 13 ? 0.1 : -2); });
  EXPECT_FALSE(control.has_hit());
  EXPECT_NEAR(bracket.too_large.value_or(0), 12.99, 0.01);
  EXPECT_NEAR(bracket.too_small.value_or(0), 13.01, 0.01);
  EXPECT_TRUE(std::move(control).best());
}

TEST(RateControl, StopsAtItsEndWithNothingAllowed) {
  int passes = 0;
  RateControl control;
  control.search({0, 0, 4, 1, 20}, [&](double /*setting*/) {
    ++passes;
    return reading_of(9);
  });
  EXPECT_EQ(passes, 2);
  EXPECT_FALSE(std::move(control).best());
}

}  // namespace
}  // namespace stipple::testing
