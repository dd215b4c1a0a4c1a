#include <gtest/gtest.h>

#include <Eigen/Core>
#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <string>
#include <tuple>
#include <vector>

#include "codec/base/random.h"
#include "methods/fit/greens.h"
#include "stipple/error.h"
#include "stipple/fit.h"

namespace stipple {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

VectorXd as_vector(const std::vector<double>& values) {
  return VectorXd::Map(values.data(), std::ssize(values));
}

MatrixXd pseudo_inverse(const MatrixXd& matrix) {
  Eigen::CompleteOrthogonalDecomposition<MatrixXd> decomposition;
  return decomposition.setThreshold(1e-12).compute(matrix).pseudoInverse();
}

Signal indexed(const std::vector<double>& y) {
  Signal signal{std::vector<double>(y.size()), y};
  std::iota(signal.x.begin(), signal.x.end(), 0);
  return signal;
}

Signal random_walk(int size) {
  Random random(size);
  std::vector<double> y(size, 3);
  for (int j = 1; j < size; ++j) y[j] = y[j - 1] + random.unit() - 0.5;
  return indexed(y);
}

class Pursuit : public ::testing::TestWithParam<std::tuple<FitOperator, FitBorder>> {
 protected:
  static FitOperator op() { return std::get<0>(GetParam()); }
  static FitBorder border() { return std::get<1>(GetParam()); }

  static SignalFit fit(const Signal& signal, int knots, bool refine = false) {
    return fit_signal(signal, {.knots = knots, .op = op(), .border = border(), .refine = refine});
  }

  static MatrixXd difference_matrix(int size) {
    MatrixXd laplacian = MatrixXd::Zero(size, size);
    for (int j = 0; j < size; ++j) {
      for (const int next : {j - 1, j + 1}) {
        laplacian(j, border() == FitBorder::periodic ? (next + size) % size
                                                     : std::clamp(next, 0, size - 1)) += 1;
        laplacian(j, j) -= 1;
      }
    }
    return op() == FitOperator::laplace ? laplacian : MatrixXd(-laplacian * laplacian);
  }

  /// The pursuit written out with the whole dictionary. Returns the fit.
  static VectorXd dense_pursuit(const VectorXd& signal, int count) {
    const int size = static_cast<int>(signal.size());
    const MatrixXd atoms = pseudo_inverse(difference_matrix(size));
    const VectorXd centred = signal.array() - signal.mean();
    VectorXd residual = centred;
    MatrixXd differences(size, count - 1);
    VectorXd first = VectorXd::Zero(size);
    for (int step = 0; step < count; ++step) {
      const auto score = [&](int k) {
        return std::abs(residual.dot(atoms.col(k) - first)) / atoms.col(k).norm();
      };
      int best = 0;
      for (int k = 1; k < size; ++k) best = score(k) > score(best) ? k : best;
      if (step == 0) {
        first = atoms.col(best);
        continue;
      }
      differences.col(step - 1) = atoms.col(best) - first;
      const MatrixXd chosen = differences.leftCols(step);
      residual = centred - chosen * VectorXd(pseudo_inverse(chosen) * centred);
    }
    return signal - residual;
  }
};

TEST_P(Pursuit, GreensFunctionsAreThePseudoInverse) {
  for (const int size : {2, 3, 4, 5, 16, 37}) {
    const MatrixXd expected = pseudo_inverse(difference_matrix(size));
    const std::vector<double> norms = fitting::greens_norms(op(), border(), size);
    for (int k = 0; k < size; ++k) {
      SCOPED_TRACE(std::to_string(k) + " of " + std::to_string(size));
      const double tolerance = 1e-9 * expected.col(k).norm();
      std::vector<double> summed(size);
      summed[k] = 1;
      fitting::apply_pseudo_inverse(op(), border(), summed);
      EXPECT_LT((as_vector(greens_function(op(), border(), size, k)) - expected.col(k)).norm(),
                tolerance);
      EXPECT_LT((as_vector(summed) - expected.col(k)).norm(), tolerance);
      EXPECT_NEAR(norms[k], expected.col(k).norm(), tolerance);
    }
  }
  EXPECT_THROW(std::ignore = greens_function(op(), border(), 5, 5), Error);
}

TEST_P(Pursuit, ClosedFormAndSumsAgreeOnALongSignal) {
  constexpr int kSize = 100'000;
  constexpr int kKnot = 87'654;
  std::vector<double> summed(kSize);
  summed[kKnot] = 1;
  fitting::apply_pseudo_inverse(op(), border(), summed);
  const VectorXd closed = as_vector(greens_function(op(), border(), kSize, kKnot));
  EXPECT_LT((as_vector(summed) - closed).norm(), 1e-9 * closed.norm());
}

TEST_P(Pursuit, MatchesThePursuitOnADenseDictionary) {
  const Signal signal = random_walk(48);
  for (const int count : {1, 2, 3, 7, 12}) {
    EXPECT_LT(
        (as_vector(fit(signal, count).values) - dense_pursuit(as_vector(signal.y), count)).norm(),
        1e-6)
        << count;
  }
}

TEST_P(Pursuit, IsAZeroSumOfGreensFunctionsAndAnExactInpainting) {
  constexpr int kSize = 40;
  for (const int count : {1, 2, 3, 4, 9, 30}) {
    SCOPED_TRACE(count);
    const SignalFit result = fit(random_walk(kSize), count, count % 2 == 0);
    ASSERT_EQ(result.knots.x.size(), count);
    VectorXd sum = VectorXd::Constant(kSize, result.mean);
    MatrixXd inpainting = difference_matrix(kSize);
    VectorXd known = VectorXd::Zero(kSize);
    for (int i = 0; i < count; ++i) {
      const int knot = static_cast<int>(result.knots.x[i]);
      sum += result.coefficients[i] * as_vector(greens_function(op(), border(), kSize, knot));
      inpainting.row(knot).setZero();
      inpainting(knot, knot) = 1;
      known[knot] = result.knots.y[i];
    }
    EXPECT_NEAR(as_vector(result.coefficients).sum(), 0, 1e-12);
    EXPECT_LT((sum - as_vector(result.values)).norm(), 1e-8);
    EXPECT_LT((VectorXd(pseudo_inverse(inpainting) * known) - as_vector(result.values)).norm(),
              1e-7);
  }
}

TEST_P(Pursuit, AKnotOnEverySampleIsExact) {
  for (const int size : {2, 3, 5, 50}) EXPECT_LT(fit(random_walk(size), size).max_error, 1e-12);
  EXPECT_EQ(fit(indexed({7, 7, 7, 7}), 3).values, std::vector<double>(4, 7));
}

// A smooth signal leaves a residual so small that any cancellation would misplace the knots.
TEST_P(Pursuit, KeepsItsOrderOfConvergenceOnALongSignal) {
  constexpr int kSize = 100'000;
  std::vector<double> y(kSize);
  for (int j = 0; j < kSize; ++j) y[j] = std::cos(2 * std::numbers::pi * (j + 0.5) / kSize);
  const double order = op() == FitOperator::laplace ? 2 : 4;
  const double gain = std::sqrt(fit(indexed(y), 16).mse / fit(indexed(y), 64).mse);
  EXPECT_GT(gain, std::pow(4, order) / 2);
}

TEST_P(Pursuit, RefiningLowersTheError) {
  const Signal signal = random_walk(256);
  EXPECT_LT(fit(signal, 13, true).mse, fit(signal, 13).mse);
}

TEST_P(Pursuit, MissingRowsAreFilledInOnTheSameGrid) {
  Signal whole = random_walk(30);
  whole.y[11] = (whole.y[10] + whole.y[12]) / 2;
  Signal gappy = whole;
  gappy.x.erase(gappy.x.begin() + 11);
  gappy.y.erase(gappy.y.begin() + 11);
  const SignalFit result = fit(gappy, 6);
  EXPECT_TRUE(result.resampled);
  EXPECT_EQ(result.values.size(), 29);
  EXPECT_EQ(result.knots.x, fit(whole, 6).knots.x);
  EXPECT_NEAR(result.l1_error, fit(whole, 6).l1_error, 1e-12);
}

INSTANTIATE_TEST_SUITE_P(
    Fit, Pursuit,
    ::testing::Combine(::testing::Values(FitOperator::laplace, FitOperator::biharmonic),
                       ::testing::Values(FitBorder::neumann, FitBorder::periodic)),
    [](const auto& test) {
      return std::string(std::get<0>(test.param) == FitOperator::laplace ? "Laplace"
                                                                         : "Biharmonic") +
             (std::get<1>(test.param) == FitBorder::neumann ? "Neumann" : "Periodic");
    });

TEST(FitPursuit, RefiningFindsTheCornersOfALinearSpline) {
  std::vector<double> y(100);
  for (int j = 0; j < 100; ++j) y[j] = std::clamp(j, 20, 45) - 0.5 * std::clamp(j, 45, 80);
  const SignalFit fit = fit_signal(indexed(y), {.knots = 3});
  EXPECT_EQ(fit.knots.x, (std::vector<double>{20, 45, 80}));
  EXPECT_LT(fit.max_error, 1e-12);
}

TEST(FitPursuit, RoundedXCountsAsEven) {
  EXPECT_FALSE(fit_signal({{0, 0.33, 0.67, 1}, {1, 5, 2, 4}}, {.knots = 2}).resampled);
}

TEST(FitPursuit, CanBeCancelled) {
  const Runtime runtime{.progress = [](double done) { return done < 0.5; }};
  EXPECT_THROW(std::ignore = fit_signal(random_walk(20), {.knots = 8}, runtime), Error);
}

}  // namespace
}  // namespace stipple
