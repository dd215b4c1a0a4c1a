#pragma once

#include <Eigen/Core>

#include "codec/base/plane.h"
#include "codec/base/random.h"
#include "codec/base/samples.h"
#include "tests/support/pictures.h"

// What the tests of wavelet, spline and TV inpainting share. Matrices are indexed by (y, x).

namespace stipple::testing {

inline Eigen::MatrixXd to_matrix(const Plane& plane) {
  return Eigen::MatrixXd::NullaryExpr(
      plane.height(), plane.width(), [&](Eigen::Index y, Eigen::Index x) {
        return double{plane.at(static_cast<int>(x), static_cast<int>(y))};
      });
}

inline double largest_difference(const Plane& plane, const Eigen::MatrixXd& expected) {
  return (to_matrix(plane) - expected).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

/// The test scene with some noise, so that no two gradients are equal.
inline Plane grainy_scene(Size size) {
  ThreadPool pool;
  Plane plane = std::move(to_planes(scene(size), pool).front());
  const Plane grain = noise(size, 1);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) plane.at(x, y) += grain.at(x, y) / 16;
  }
  return plane;
}

/// A mask of known pixels with 2x2 holes at random, and one in the last corner. Pixel (0, 0) is
/// known.
inline Plane mask_with_holes(Size size, int holes) {
  Plane known(size);
  known.fill(1);
  Random random(2);
  for (int hole = 0; hole < holes; ++hole) {
    const int x = hole == 0 ? size.width - 1 : random.below(size.width);
    const int y = hole == 0 ? size.height - 1 : random.below(size.height);
    for (int i = 0; i < 4; ++i) known.at(std::max(x - i % 2, 0), std::max(y - i / 2, 0)) = 0;
  }
  known.at(0, 0) = 1;
  return known;
}

/// `image` with grey in its holes.
inline Plane damaged(const Plane& image, const Plane& known) {
  Plane result = image.clone();
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      if (known.at(x, y) == 0) result.at(x, y) = 128;
    }
  }
  return result;
}

}  // namespace stipple::testing
