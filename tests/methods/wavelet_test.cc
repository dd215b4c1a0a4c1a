// The oracle writes the paper's formulas with circulant matrices, on an image mirrored to twice its
// size, in double precision.

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "methods/inpaint/wavelet/wavelet_inpainting.h"
#include "methods/inpaint/wavelet/wavelet_step.h"
#include "tests/methods/sparse_support.h"

namespace stipple::testing {
namespace {

using Eigen::ArrayXXd;
using Eigen::MatrixXd;
using Filter = std::vector<double>;
using Bands = std::vector<ArrayXXd>;
using enum WaveletVariant;

MatrixXd circulant(Eigen::Index size, const Filter& filter, int spacing, int centre = 0) {
  MatrixXd matrix = MatrixXd::Zero(size, size);
  for (Eigen::Index row = 0; row < size; ++row) {
    for (Eigen::Index tap = 0; tap < std::ssize(filter); ++tap) {
      matrix(row, (row + (tap - centre) * spacing + size * centre) % size) += filter[tap];
    }
  }
  return matrix;
}

MatrixXd mirrored(const MatrixXd& u) {
  MatrixXd doubled(2 * u.rows(), 2 * u.cols());
  doubled << u, u.rowwise().reverse(), u.colwise().reverse(), u.reverse();
  return doubled;
}

class Oracle {
 public:
  explicit Oracle(const WaveletParameters& parameters) : p_(parameters) {
    const double slope = std::sqrt(2.0) / 4;
    if (p_.variant == a) bank_ = {{0.25, 0.5, 0.25}, {slope, 0, -slope}, {-0.25, 0.5, -0.25}};
  }

  [[nodiscard]] MatrixXd step(const MatrixXd& u, const MatrixXd& guess) const {
    const MatrixXd guide = smoothed(mirrored(p_.variant == e ? u : guess));
    return restore(mirrored(u), guide, 1).topLeftCorner(u.rows(), u.cols());
  }

 private:
  [[nodiscard]] MatrixXd smoothed(const MatrixXd& u) const {
    const auto radius = static_cast<int>(std::lround(3 * p_.sigma));
    Filter bell;
    for (int k = -radius; k <= radius; ++k)
      bell.push_back(std::exp(-0.5 * std::pow(k / p_.sigma, 2)));
    const MatrixXd vertical = circulant(u.rows(), bell, 1, radius);
    return vertical * u * circulant(u.cols(), bell, 1, radius).transpose() /
           std::pow(vertical.row(0).sum(), 2);
  }

  [[nodiscard]] MatrixXd restore(const MatrixXd& u, const MatrixXd& guide, int level) const {
    std::vector<std::pair<MatrixXd, MatrixXd>> filters;
    Bands bands;
    Bands guide_bands;
    for (const Filter& vertical : bank_) {
      for (const Filter& horizontal : bank_) {
        const auto& [left, right] =
            filters.emplace_back(circulant(u.rows(), vertical, 1 << (level - 1)),
                                 circulant(u.cols(), horizontal, 1 << (level - 1)).transpose());
        bands.emplace_back(left * u * right);
        guide_bands.emplace_back(left * guide * right);
      }
    }
    if (level < p_.levels) bands[0] = restore(bands[0], guide_bands[0], level + 1);
    shrink(bands, guide_bands, std::pow(2, -0.5 * level));
    MatrixXd sum = MatrixXd::Zero(u.rows(), u.cols());
    for (std::size_t i = 0; i < bands.size(); ++i) {
      sum += filters[i].first.transpose() * bands[i].matrix() * filters[i].second.transpose();
    }
    return sum;
  }

  void shrink(Bands& bands, const Bands& guide, double scale) const {
    const auto soften = [scale](ArrayXXd& band, double threshold) {
      band = band.sign() * (band.abs() - scale * threshold).max(0);
    };
    if (p_.variant == a) {
      for (std::size_t i = 1; i < bands.size(); ++i) soften(bands[i], p_.threshold);
      return;
    }
    const ArrayXXd w = (guide[1].square() + guide[2].square()).sqrt();
    const ArrayXXd angle = guide[2].binaryExpr(guide[1], [this](double y, double x) {
      return p_.variant == b || std::hypot(x, y) < 1e-9 ? 0 : std::atan2(y, x);
    });
    ArrayXXd across = angle.cos() * bands[1] + angle.sin() * bands[2];
    ArrayXXd along = angle.cos() * bands[2] - angle.sin() * bands[1];
    if (p_.variant <= c) {
      soften(across, p_.threshold);
      soften(along, p_.threshold);
      soften(bands[3], p_.diagonal_threshold);
    } else {
      const ArrayXXd g = 1 - (-3.31488 / (w / p_.alpha).pow(8).max(1e-9)).exp();
      across *= (-4 * p_.tau * g).exp();
      along *= std::exp(-4 * p_.tau);
      bands[3] *= (-4 * p_.tau * (g + 1)).exp();
    }
    bands[1] = angle.cos() * across - angle.sin() * along;
    bands[2] = angle.sin() * across + angle.cos() * along;
  }

  WaveletParameters p_;
  std::vector<Filter> bank_{{0.5, 0.5}, {0.5, -0.5}};
};

Plane take_step(const WaveletParameters& parameters, const Plane& u, const Plane& guess) {
  ThreadPool pool;
  const int margin = WaveletStep::margin(parameters);
  const auto padded = [margin](const Plane& plane) {
    Plane result = with_margin(plane, margin);
    mirror_margin(result, margin);
    return result;
  };
  Plane result(u.size());
  result.fill(1);
  Plane stepped = with_margin(result, margin);
  WaveletStep(parameters, stepped, padded(guess), pool).apply(padded(u), stepped, pool);
  result.copy_from(stepped, margin, margin);
  return result;
}

Plane solve(const Plane& guess, const Plane& known, const InpaintOptions& options) {
  ThreadPool pool;
  Planes planes;
  planes.push_back(guess.clone());
  inpaint_wavelet(known, options, planes, pool, [] {});
  return std::move(planes[0]);
}

class Wavelet : public ::testing::TestWithParam<WaveletVariant> {};

// Synthesis is the transpose of analysis, so a step that shrinks nothing is AᵀA.
TEST_P(Wavelet, FrameIsTight) {
  for (const Size size : {Size{1, 1}, Size{1, 6}, Size{5, 2}, Size{37, 19}}) {
    const Plane u = noise(size, 3);
    for (int levels = 1; levels <= WaveletParameters::kMaxLevels; ++levels) {
      const WaveletParameters idle{.variant = GetParam(),
                                   .levels = levels,
                                   .threshold = 0,
                                   .diagonal_threshold = 0,
                                   .tau = 0};
      EXPECT_LT(largest_difference(take_step(idle, u, noise(size, 4)), to_matrix(u)), 2e-4)
          << size.width << "x" << size.height << ", levels: " << levels;
    }
  }
}

TEST_P(Wavelet, StepMatchesThePapersFormulas) {
  for (const Size size : {Size{1, 1}, Size{1, 6}, Size{5, 2}, Size{19, 11}}) {
    const Plane u = grainy_scene(size);
    const Plane guess = noise(size, 4);
    for (const int levels : {1, 3}) {
      const WaveletParameters parameters{GetParam(), levels, 3, 7, 0.8, 0.6, 9};
      const MatrixXd expected = Oracle(parameters).step(to_matrix(u), to_matrix(guess));
      EXPECT_LT(largest_difference(take_step(parameters, u, guess), expected), 0.01)
          << size.width << "x" << size.height << ", levels: " << levels;
    }
  }
}

// Few holes in a wide image, so that the solver leaves most of it out.
TEST_P(Wavelet, ReachesAFixedPointAndDenoisesWithOneMoreStep) {
  const Size size{50, 30};
  const Plane known = mask_with_holes(size, 4);
  const Plane guess = damaged(grainy_scene(size), known);
  InpaintOptions options{.wavelet = {.variant = GetParam()}, .stop = {.tolerance = 1e-6}};
  const Plane u = solve(guess, known, options);
  const MatrixXd stepped = Oracle(options.wavelet).step(to_matrix(u), to_matrix(guess));
  const Eigen::ArrayXX<bool> is_known = to_matrix(known).array() > 0;
  EXPECT_LT(largest_difference(u, is_known.select(to_matrix(guess), stepped)), 2e-3);

  options.noisy = true;
  EXPECT_LT(largest_difference(solve(guess, known, options), stepped), 0.02);
}

// Each colour is a fixed point under the edges of the luma: the guess's, or for E the result's.
TEST_P(Wavelet, ColoursShareTheEdgesOfTheirLuma) {
  const Size size{16, 12};
  ThreadPool pool;
  const Plane known = mask_with_holes(size, 4);
  Planes rgb = to_planes(scene(size, 3), pool);
  rgb[2] = noise(size, 1);
  const auto luma = [&]() -> MatrixXd {
    return 0.299 * to_matrix(rgb[0]) + 0.587 * to_matrix(rgb[1]) + 0.114 * to_matrix(rgb[2]);
  };
  const MatrixXd guess = luma();
  const InpaintOptions options{.wavelet = {.variant = GetParam()}, .stop = {.tolerance = 1e-6}};
  inpaint_wavelet(known, options, rgb, pool, [] {});
  const Oracle oracle({.variant = GetParam() == e ? d : GetParam()});
  const Eigen::ArrayXX<bool> is_known = to_matrix(known).array() > 0;
  for (const Plane& u : rgb) {
    const MatrixXd stepped = oracle.step(to_matrix(u), GetParam() == e ? luma() : guess);
    EXPECT_LT(largest_difference(u, is_known.select(to_matrix(u), stepped)), 0.01);
  }
}

INSTANTIATE_TEST_SUITE_P(Variants, Wavelet, ::testing::Values(a, b, c, d, e));

}  // namespace
}  // namespace stipple::testing
