#include "codec/wavelet/bilinear_variation.h"

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <map>
#include <tuple>

#include "tests/support/masks.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

// The primal-dual iteration written out node by node, with vectors as complex numbers.
class Oracle {
 public:
  explicit Oracle(double balance) : balance_(balance) {}

  Plane step(const Plane& u) {
    Plane next = u.clone();
    for (int y = 0; y + 1 < u.height(); ++y) {
      for (int x = 0; x + 1 < u.width(); ++x) {
        for (int node = 0; node < 4; ++node) step_node(u, x, y, node, next);
      }
    }
    return next;
  }

 private:
  void step_node(const Plane& u, int x, int y, int node, Plane& next) {
    const double s = 0.5 + (node % 2 == 0 ? -0.5 : 0.5) / std::sqrt(3.0);
    const double t = 0.5 + (node / 2 == 0 ? -0.5 : 0.5) / std::sqrt(3.0);
    const std::array<std::complex<double>, 4> hats{
        {{t - 1, s - 1}, {1 - t, -s}, {-t, 1 - s}, {t, s}}};
    std::complex<double> gradient;
    for (int i = 0; i < 4; ++i) gradient += hats.at(i) * double{u.at(x + i % 2, y + i / 2)};
    std::complex<double>& dual = duals_[{x, y, node}];
    const std::complex<double> old = dual;
    dual += gradient / balance_;
    dual /= std::max(1.0, std::abs(dual));
    for (int i = 0; i < 4; ++i) {
      const double force = std::real(std::conj(hats.at(i)) * (2.0 * dual - old)) / 4;
      next.at(x + i % 2, y + i / 2) -= static_cast<float>(balance_ / 4 * force);
    }
  }

  double balance_;
  std::map<std::tuple<int, int, int>, std::complex<double>> duals_;
};

TEST(BilinearVariation, TakesPrimalDualSteps) {
  constexpr float kBalance = 200;  // Some duals reach their limit, and some do not.
  const Size size{21, 6};
  ThreadPool pool;
  Plane ones(size);
  ones.fill(1);
  Plane u = with_margin(noise(size, 1), 1);
  mirror_margin(u, 1);
  BilinearVariation rule(u.size(), kBalance);
  Shrinkage shrinkage(rule, 1, with_margin(ones, 1));
  Oracle oracle(kBalance);
  shrinkage.orient(u, pool);
  oracle.step(u);
  for (int step = 0; step < 3; ++step) {
    Plane expected = oracle.step(u);
    shrinkage.apply(u.clone(), u, pool);
    mirror_margin(expected, 1);
    mirror_margin(u, 1);
    EXPECT_LT(distance(u, expected), 1e-3) << "step " << step;
  }
}

}  // namespace
}  // namespace stipple::testing
