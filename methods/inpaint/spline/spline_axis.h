#pragma once

#include <vector>

#include "codec/base/plane.h"

namespace stipple {

/// Gauss-Legendre nodes along each side of a cell: enough to integrate a spline of this order.
constexpr int quadrature_nodes(int order) { return order / 2 + 1; }

/// The B-splines along one side of an image, as Boßmann, Sauer and Sissouno lay them out: knots on
/// pixel edges for odd orders and on pixel centres for even ones, and multiple knots at both ends.
///
/// There is one interpolation site for each B-spline: every pixel's centre, and a few more near the
/// ends. Cell i, between two knots, carries B-splines i to i + order - 1.
struct SplineAxis {
  SplineAxis(int pixels, int spline_order);

  [[nodiscard]] int sites() const { return static_cast<int>(pixel_of_site.size()); }

  int order;
  std::vector<int> pixel_of_site;
  std::vector<int> site_of_pixel;

  /// The matrix that takes values at the sites to coefficients, and its transpose. Entry (i, j) is
  /// at column i of row radius + j - i.
  Plane prefilter;
  Plane prefilter_transposed;

  /// The cells' B-splines and their derivatives at the quadrature nodes. A cell has a column, and
  /// its k-th B-spline has row node * order + k.
  Plane values;
  Plane slopes;
  /// The quadrature's weights, a row for each node.
  Plane weights;

  /// For values v at the sites, the integrals of the spline's square and of its derivative's are at
  /// most the sums of mass * v² and of stiffness * v².
  std::vector<float> mass;
  std::vector<float> stiffness;
};

}  // namespace stipple
