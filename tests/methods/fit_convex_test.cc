#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <limits>
#include <string>
#include <tuple>
#include <vector>

#include "stipple/error.h"
#include "stipple/fit.h"

namespace stipple {
namespace {

constexpr FitMethod kInterpolate = FitMethod::interpolate;
constexpr FitMethod kHamideh = FitMethod::hamideh;

double paper_function(double x) { return std::exp(2 * x - 3) + x; }
double square(double x) { return x * x; }

Signal sampled(const std::function<double(double)>& function, int size) {
  Signal signal;
  for (int i = 0; i < size; ++i) {
    signal.x.push_back(-4 + 8.0 * i / (size - 1));
    signal.y.push_back(function(signal.x.back()));
  }
  return signal;
}

/// The area between the knots' spline and the paper's function itself, not its samples.
double true_error(const Signal& knots) {
  constexpr int kSteps = 2000;
  double area = 0;
  for (int k = 1; k < std::ssize(knots.x); ++k) {
    for (int i = 0; i < kSteps; ++i) {
      const double share = (i + 0.5) / kSteps;
      const double gap = std::lerp(knots.y[k - 1], knots.y[k], share) -
                         paper_function(std::lerp(knots.x[k - 1], knots.x[k], share));
      area += std::abs(gap) * (knots.x[k] - knots.x[k - 1]) / kSteps;
    }
  }
  return area;
}

void expect_figure(const Signal& signal, const FitOptions& options, double published) {
  const SignalFit fit = fit_signal(signal, options);
  ASSERT_EQ(fit.knots.x.size(), options.knots);
  EXPECT_NEAR(fit.l1_error, published, 0.01 * published);
  EXPECT_NEAR(true_error(fit.knots), published, 0.01 * published);
}

void expect_papers_table(const Signal& signal) {
  for (const auto& [knots, interpolated, tonal, hamideh] :
       {std::tuple{5, 12.501, 4.229, 3.982}, {7, 5.134, 1.810, 1.748}, {9, 2.785, 0.999, 0.977}}) {
    expect_figure(signal, {.knots = knots, .method = kInterpolate}, interpolated);
    expect_figure(signal, {.knots = knots, .method = kInterpolate, .tonal = true}, tonal);
    expect_figure(signal, {.knots = knots, .method = kHamideh}, hamideh);
  }
}

void expect_refusal(const Signal& signal, const FitOptions& options, const std::string& words) {
  try {
    std::ignore = fit_signal(signal, options);
    ADD_FAILURE() << "accepted; expected: " << words;
  } catch (const Error& error) {
    EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
  }
}

TEST(FitConvex, MeetsThePapersNineFigures) {
  for (const int size : {801, 1000, 4001}) {
    SCOPED_TRACE(size);
    expect_papers_table(sampled(paper_function, size));
  }
}

TEST(FitConvex, MeetsThemWithUnevenX) {
  Signal signal = sampled(paper_function, 1000);
  for (int i = 0; i < 1000; ++i) {
    signal.x[i] = 4 - square(4 - signal.x[i]) / 8;
    signal.y[i] = paper_function(signal.x[i]);
  }
  expect_papers_table(signal);
}

TEST(FitConvex, ToleratesRoundedValues) {
  for (const double scale : {1e2, 1e4, 1e6}) {
    Signal signal = sampled(paper_function, 1000);
    for (double& x : signal.x) x = std::round(x * scale * 100) / (scale * 100);
    for (double& y : signal.y) y = std::round(y * scale) / scale;
    expect_figure(signal, {.knots = 5, .method = kInterpolate}, 12.501);
    expect_figure(signal, {.knots = 5, .method = kHamideh}, 3.982);
  }
}

// On a parabola the knots are even, and an interval of width h leaves h³/6, or h³/16 at best.
TEST(FitConvex, MatchesTheoryOnAParabola) {
  const Signal signal = sampled(square, 4001);
  for (const int knots : {2, 3, 41}) {
    const double cubes = (knots - 1) * std::pow(8.0 / (knots - 1), 3);
    const auto error = [&](FitMethod method, bool tonal) {
      return fit_signal(signal, {.knots = knots, .method = method, .tonal = tonal}).l1_error /
             cubes;
    };
    EXPECT_NEAR(error(kInterpolate, false), 1.0 / 6, 1e-4);
    EXPECT_NEAR(error(kInterpolate, true), 1.0 / 16, 1e-4);
    EXPECT_NEAR(error(kHamideh, false), 1.0 / 16, 1e-4);
  }
}

TEST(FitConvex, StraightPiecesAreExactWithAnySpareKnots) {
  const Signal line = sampled([](double x) { return 0.3 * x + 1; }, 81);
  const Signal bent = sampled([](double x) { return std::abs(x - 1) + 0.1 * std::abs(x + 3); }, 81);
  for (const Signal& signal : {line, bent, sampled([](double) { return 0; }, 81)}) {
    for (const FitMethod method : {kInterpolate, kHamideh}) {
      for (const int knots : {4, 5, 81}) {
        const SignalFit fit = fit_signal(signal, {.knots = knots, .method = method, .tonal = true});
        EXPECT_EQ(fit.knots.x.size(), knots);
        EXPECT_LT(fit.max_error, 1e-12);
      }
    }
  }
}

TEST(FitConvex, OtherShapesAreSentToOmp) {
  const FitOptions options{.knots = 3, .method = kHamideh};
  Signal dented = sampled(square, 81);
  dented.y[40] += 0.05;
  expect_refusal(dented, options,
                 "not convex: at x = 0 it is 0.04 above a chord; use the method omp");
  expect_refusal({{0, 1, 2, 3}, {0, 1, 0, 1}}, options, "not convex");
  expect_refusal(sampled([](double x) { return -x * x; }, 50), options, "not convex but concave");
}

TEST(Fit, RefusesWhatMakesNoSense) {
  const Signal signal = sampled(square, 5);
  expect_refusal(signal, {.knots = 6}, "6 knots are too many for 5 samples");
  expect_refusal(signal, {.knots = 0}, "at least 1 knot");
  expect_refusal(signal, {.knots = 1, .method = kInterpolate}, "at least 2 knots");
  expect_refusal(signal, {.knots = 3, .method = kHamideh, .op = FitOperator::biharmonic}, "omp");
  expect_refusal(signal, {.knots = 3, .method = kHamideh, .border = FitBorder::periodic}, "omp");

  expect_refusal({{0}, {1}}, {.knots = 1}, "at least 2 samples");
  expect_refusal({{0, 1}, {1}}, {.knots = 1}, "different numbers");
  expect_refusal({{0, 0}, {1, 2}}, {.knots = 1}, "x does not rise at sample 2");
  expect_refusal({{0, 1}, {1, std::numeric_limits<double>::quiet_NaN()}}, {.knots = 1}, "sample 2");
}

}  // namespace
}  // namespace stipple
