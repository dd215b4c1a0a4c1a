// The oracle builds the paper's matrices from the definition of a B-spline, and minimises by
// iteratively reweighted least squares in double precision.

#include <gtest/gtest.h>

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <cmath>
#include <numeric>
#include <vector>

#include "methods/inpaint/spline/pixel_tv.h"
#include "methods/inpaint/spline/spline_axis.h"
#include "methods/inpaint/spline/spline_inpainting.h"
#include "tests/methods/sparse_support.h"

namespace stipple::testing {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Stands for pixel TV among the orders.
constexpr int kPixels = 0;

// Along one side: from the values at the sites to values and derivatives at the nodes.
struct Side {
  MatrixXd values;
  MatrixXd slopes;
  VectorXd weights;
  std::vector<double> sites;
  std::vector<double> nodes;
  std::vector<std::pair<double, double>> supports;  // Of each site's B-spline.
};

double b_spline(const double* knots, int order, double x) {
  if (order == 1) return knots[0] <= x && x < knots[1] ? 1 : 0;
  const auto ratio = [](double over, double under) { return under > 0 ? over / under : 0; };
  return ratio(x - knots[0], knots[order - 1] - knots[0]) * b_spline(knots, order - 1, x) +
         ratio(knots[order] - x, knots[order] - knots[1]) * b_spline(knots + 1, order - 1, x);
}

Side spline_side(int pixels, int order) {
  std::vector<double> knots(order, 0.0);
  for (int k = 1; k <= pixels - order % 2; ++k) knots.push_back(order % 2 == 1 ? k : k - 0.5);
  knots.resize(knots.size() + order, pixels);
  const auto count = std::ssize(knots) - order;

  Side side;
  for (auto first = knots.begin(); first != knots.end() - order; ++first) {
    side.sites.push_back(std::accumulate(first + 1, first + order, 0.0) / (order - 1));
    side.supports.emplace_back(first[0], first[order]);
  }
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const auto distance = [pixel](double site) { return std::abs(site - pixel - 0.5); };
    *std::ranges::min_element(side.sites, {}, distance) = pixel + 0.5;
  }

  using Rule = std::vector<std::pair<double, double>>;
  const Rule rule = order <= 3 ? Rule{{-0.5773502692, 1}, {0.5773502692, 1}}
                               : Rule{{-0.7745966692, 5. / 9}, {0, 8. / 9}, {0.7745966692, 5. / 9}};
  side.weights.resize((count - order + 1) * std::ssize(rule));
  for (int k = order - 1; k < count; ++k) {
    const double half = (knots[k + 1] - knots[k]) / 2;
    for (const auto& [place, weight] : rule) {
      side.weights[std::ssize(side.nodes)] = half * weight;
      side.nodes.push_back(knots[k] + half * (1 + place));
    }
  }

  const auto collocate = [&](const std::vector<double>& places, double shift) -> MatrixXd {
    return MatrixXd::NullaryExpr(std::ssize(places), count, [&](Eigen::Index i, Eigen::Index k) {
      return b_spline(&knots[k], order, std::min(places[i] + shift, pixels - 1e-12));
    });
  };
  constexpr double kShift = 1e-5;
  const MatrixXd inverse = collocate(side.sites, 0).inverse();
  side.values = collocate(side.nodes, 0) * inverse;
  side.slopes =
      (collocate(side.nodes, kShift) - collocate(side.nodes, -kShift)) * inverse / (2 * kShift);
  return side;
}

Side pixel_side(int pixels) {
  Side side{MatrixXd::Identity(pixels, pixels),
            MatrixXd::Zero(pixels, pixels),
            VectorXd::Ones(pixels),
            {},
            {},
            {}};
  for (int i = 0; i < pixels; ++i) {
    if (i + 1 < pixels) side.slopes.block(i, i, 1, 2) << -1, 1;
    side.sites.push_back(i + 0.5);
    side.nodes.push_back(i + 0.5);
    side.supports.emplace_back(0, pixels);
  }
  return side;
}

// Minimises the sum of weights * |(dx, dy) [z, 1]| and of fidelity * z² / 2.
VectorXd minimise(const MatrixXd& dx, const MatrixXd& dy, const ArrayXd& weights,
                  const VectorXd& fidelity) {
  constexpr double kSettled = 2e-4;
  const Eigen::Index count = fidelity.size();
  VectorXd z = VectorXd::Unit(count + 1, count);
  VectorXd previous = VectorXd::Zero(count + 1);
  for (int round = 0; round < 30 || (z - previous).norm() > kSettled; ++round) {
    previous = z;
    const double smoothing = std::max(std::pow(0.5, round), 1e-8);
    const VectorXd scale =
        weights / ((dx * z).array().square() + (dy * z).array().square() + smoothing).sqrt();
    MatrixXd normal = dx.transpose() * (scale.asDiagonal() * dx);
    normal += dy.transpose() * (scale.asDiagonal() * dy);
    normal.diagonal().head(count) += fidelity;
    z.head(count) = -normal.topLeftCorner(count, count).ldlt().solve(normal.col(count).head(count));
  }
  return z.head(count);
}

MatrixXd oracle(const Plane& start, const Plane& known, int order, const InpaintOptions& options) {
  const auto side = [order](int pixels) {
    return order == kPixels ? pixel_side(pixels) : spline_side(pixels, order);
  };
  const Side h = side(start.width());
  const Side v = side(start.height());
  const auto at_sites = [&](const Plane& plane) -> MatrixXd {
    return MatrixXd::NullaryExpr(v.values.cols(), h.values.cols(), [&](auto y, auto x) {
      return double{plane.at(std::min(static_cast<int>(h.sites[x]), plane.width() - 1),
                             std::min(static_cast<int>(v.sites[y]), plane.height() - 1))};
    });
  };
  MatrixXd u = at_sites(start);
  const MatrixXd is_known = at_sites(known);
  std::vector<Eigen::Index> free;
  for (Eigen::Index i = 0; i < u.size(); ++i) {
    if (options.noisy || is_known(i) == 0) free.push_back(i);
  }

  const auto inside = [](const Side& of, Eigen::Index site) -> VectorXd {
    const Eigen::Map<const ArrayXd> nodes(of.nodes.data(), std::ssize(of.nodes));
    return (nodes > of.supports[site].first && nodes < of.supports[site].second).cast<double>();
  };
  MatrixXd covered = MatrixXd::Zero(v.weights.size(), h.weights.size());
  for (const Eigen::Index i : free) {
    covered += inside(v, i % u.rows()) * inside(h, i / u.rows()).transpose();
  }
  std::vector<Eigen::Index> nodes;
  for (Eigen::Index i = 0; i < covered.size(); ++i) {
    if (covered(i) > 0) nodes.push_back(i);
  }

  const auto at_nodes = [&](const MatrixXd& all) -> VectorXd { return all.reshaped()(nodes); };
  MatrixXd dx(nodes.size(), free.size() + 1);
  MatrixXd dy(nodes.size(), free.size() + 1);
  for (Eigen::Index k = 0; k < dx.cols(); ++k) {
    MatrixXd image = u;
    if (k < std::ssize(free)) image.setZero()(free[k]) = 1;
    dx.col(k) = at_nodes(v.values * image * h.slopes.transpose());
    dy.col(k) = at_nodes(v.slopes * image * h.values.transpose());
  }
  u.reshaped()(free) += minimise(dx, dy, at_nodes(v.weights * h.weights.transpose()),
                                 is_known.reshaped()(free) * (options.epsilon / 255));
  return MatrixXd::NullaryExpr(start.height(), start.width(), [&](auto y, auto x) {
    const auto site = [](const Side& of, auto pixel) {
      return std::ranges::find(of.sites, static_cast<double>(pixel) + 0.5) - of.sites.begin();
    };
    return u(site(v, y), site(h, x));
  });
}

class Spline : public ::testing::TestWithParam<int> {
 protected:
  static Plane solve(const Plane& start, const Plane& known, InpaintOptions options) {
    ThreadPool pool;
    Planes planes;
    planes.push_back(start.clone());
    options.spline.order = GetParam();
    (GetParam() == kPixels ? inpaint_tv : inpaint_spline)(known, options, planes, pool, [] {});
    return std::move(planes[0]);
  }

  static void expect_minimiser(Size size, int holes, const InpaintOptions& options) {
    const Plane known = mask_with_holes(size, holes);
    const Plane start = damaged(grainy_scene(size), known);
    EXPECT_LT(
        largest_difference(solve(start, known, options), oracle(start, known, GetParam(), options)),
        0.1)
        << size.width << "x" << size.height;
  }
};

TEST_P(Spline, FindsTheInterpolantOfLeastVariation) {
  const InpaintOptions options{.stop = {.tolerance = 1e-6, .max_iterations = 20000}};
  expect_minimiser({2, 3}, 1, options);
  expect_minimiser({9, 7}, 3, options);
  expect_minimiser({50, 30}, 4, options);
}

TEST_P(Spline, SolvesTheRelaxedModel) {
  const InpaintOptions options{
      .noisy = true, .epsilon = 80, .stop = {.tolerance = 1e-6, .max_iterations = 20000}};
  expect_minimiser({1, 4}, 0, options);
  expect_minimiser({4, 3}, 1, options);
}

// Total variation, unlike diffusion, does not blur an edge that crosses a hole.
TEST_P(Spline, ContinuesAStraightEdge) {
  Plane edge({24, 24});
  Plane known(edge.size());
  for (int y = 0; y < 24; ++y) {
    for (int x = 0; x < 24; ++x) {
      edge.at(x, y) = x < 12 ? 50 : 200;
      known.at(x, y) = y < 10 || y >= 14 ? 1 : 0;
    }
  }
  // A spline of higher order rings at a step, and softens it to ring less.
  EXPECT_LT(largest_difference(solve(damaged(edge, known), known, {}), to_matrix(edge)),
            GetParam() <= 2 ? 8 : 35);
}

INSTANTIATE_TEST_SUITE_P(Orders, Spline, ::testing::Values(kPixels, 2, 3, 4, 5));

TEST(SplineAxis, HasThePapersSites) {
  // Order 4 has sites at 0, 1/6, 1/2, 3/2, ...; order 5 at 0, 1/2, 3/4, 3/2, ...
  EXPECT_EQ(SplineAxis(4, 4).pixel_of_site, (std::vector{0, 0, 0, 1, 2, 3, 3, 3}));
  EXPECT_EQ(SplineAxis(4, 4).site_of_pixel, (std::vector{2, 3, 4, 5}));
  EXPECT_EQ(SplineAxis(4, 5).site_of_pixel, (std::vector{1, 3, 4, 5}));
}

}  // namespace
}  // namespace stipple::testing
