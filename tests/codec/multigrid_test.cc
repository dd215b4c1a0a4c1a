#include "codec/pde/multigrid/multigrid.h"

#include <gtest/gtest.h>

#include "codec/base/plane_math.h"
#include "codec/pde/laplace.h"
#include "codec/pde/multigrid/wide_stencil.h"
#include "tests/codec/matrix.h"
#include "tests/support/masks.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

// Each fine sample blends its own coarse sample with the nearer neighbour of that.
double refinement(const Spline& spline, int fine, int coarse, int coarse_length) {
  const bool is_even = fine % 2 == 0;
  const int neighbour = std::clamp(fine / 2 + (is_even ? -1 : 1), 0, coarse_length - 1);
  const double own = spline.taps[is_even ? 1 : 2];
  return (coarse == fine / 2 ? own : 0) + (coarse == neighbour ? 1 - own : 0);
}

Matrix prolongation(const Spline& spline, const Plane& unknown) {
  const Size coarse = halved(unknown.size());
  return tabulate(coarse, unknown.size(), [&](int x, int y, int i, int j) {
    return unknown.at(x, y) * refinement(spline, x, i, coarse.width) *
           refinement(spline, y, j, coarse.height);
  });
}

Matrix off_diagonal(Matrix a) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i][i] = 0;
  return a;
}

template <class Body>
void for_each_order(Size size, const Body& body) {
  Planes tables;
  body(Laplace(size), laplace_links(size, tables), Multigrid::Order::second);
  body(Biharmonic(size), biharmonic_links(size, tables), Multigrid::Order::fourth);
}

TEST(Spline, RefinesTheUnknownPixelsAndRestrictsByTheTranspose) {
  ThreadPool pool;
  for (const Size size : kSmallSizes) {
    const Plane unknown = random_mask(size, 0.8);
    for (const Spline& spline : {kLinearSpline, kQuadraticSpline}) {
      const auto refine = [&](const Plane& in, Plane& out) {
        add_refined(spline, in, unknown, out, pool);
      };
      const auto gather = [&](const Plane& in, Plane& out) {
        restrict_to(spline, in, unknown, out, pool);
      };
      const Matrix expected = prolongation(spline, unknown);
      EXPECT_EQ(matrix_of(halved(size), size, refine), expected);
      EXPECT_EQ(matrix_of(size, halved(size), gather), transposed(expected));
    }
  }
}

TEST(Galerkin, IsTheProductOfTheMatrices) {
  ThreadPool pool;
  for (const Size size : kSmallSizes) {
    const Plane unknown = random_mask(size, 0.8);
    const Plane sink = random_mask(size, 0.3, 2);
    for_each_order(size, [&](const Operator& op, const Links& links, Multigrid::Order order) {
      const bool is_wide = order == Multigrid::Order::fourth;
      const Spline& spline = is_wide ? kQuadraticSpline : kLinearSpline;
      Stencil narrow(halved(size));
      WideStencil wide(halved(size));
      Galerkin(spline, is_wide ? 2 : 1, size.width)
          .coarsen(links, &sink, &unknown, is_wide ? wide.links() : Links(narrow), pool);
      const Matrix p = prolongation(spline, unknown);
      const Matrix expected = product(transposed(p), product(matrix_of(op, size, &sink), p));
      const Matrix actual =
          is_wide ? matrix_of(wide, halved(size)) : matrix_of(narrow, halved(size));
      EXPECT_LT(distance(off_diagonal(actual), off_diagonal(expected)), 1e-5);
    });
  }
}

TEST(Multigrid, CycleIsSymmetricAndSemiDefinite) {
  ThreadPool pool;
  for (const Size size : kSmallSizes) {
    for_each_order(size, [&](const Operator& op, const Links& links, Multigrid::Order order) {
      Multigrid multigrid(op, links, order, pool);
      multigrid.prepare(complement(random_mask(size, 0.2)));
      const Matrix cycle = matrix_of(
          size, size, [&](const Plane& in, Plane& out) { multigrid.precondition(in, out); });
      EXPECT_LT(distance(cycle, transposed(cycle)), 1e-3);
      EXPECT_TRUE(is_semi_definite(cycle, 1e-3));
    });
  }
}

TEST(Multigrid, ConvergesInAFewStepsWhateverTheMask) {
  const Size size{201, 150};
  ThreadPool pool;
  for_each_order(size, [&](const Operator& op, const Links& links, Multigrid::Order order) {
    Multigrid multigrid(op, links, order, pool);
    ConjugateGradients gradients(size);
    const auto steps_for = [&](const Plane& known) {
      Plane u = noise(size, 1);
      multigrid.prepare(complement(known));
      multigrid.start(nullptr, u);
      return gradients.solve(op, multigrid, nullptr, u, {0.01F, 50}, pool);
    };
    const int limit = order == Multigrid::Order::second ? 7 : 10;
    for (const double density : {0.0, 0.001, 0.04, 0.5}) {
      EXPECT_LE(steps_for(random_mask(size, density)), limit) << density;
    }
    EXPECT_LE(steps_for(hole_mask(size)), limit);
  });
}

}  // namespace
}  // namespace stipple::testing
