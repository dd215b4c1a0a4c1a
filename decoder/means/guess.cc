#include "decoder/means/guess.h"

#include <algorithm>

#include "codec/pde/anisotropy.h"
#include "codec/pde/fed.h"
#include "codec/wavelet/bilinear_variation.h"
#include "codec/wavelet/haar.h"
#include "decoder/means/grid.h"

namespace stipple {
namespace {

// Fitted on the training photographs. Contrasts are in steps.
constexpr int kEdgeSteps = 1;
constexpr float kEdgeContrast = 0.4F;
constexpr float kHaarContrast = 0.25F;
constexpr float kHaarTime = 0.25F;
constexpr float kSplineBalance = 0.1F;

Plane diffuse_linearly(const Plane& means, DetailTaps taps, ThreadPool& pool) {
  Plane pixels({2 * means.width(), 2 * means.height()}, pool);
  pool.for_bands(means.size(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) diffuse_row(means, y, taps, pixels);
  });
  return pixels;
}

void restore_means(const Plane& means, Plane& pixels, ThreadPool& pool) {
  pool.for_bands(means.size(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) {
      for (int x = 0; x < means.width(); ++x)
        put_cell(means.at(x, y), details_at(pixels, x, y), pixels, x, y);
    }
  });
}

void enhance_edges(const Plane& means, float contrast, Plane& pixels, ThreadPool& pool) {
  Structure structure(pixels.size());
  Plane cells(structure.shear.size());
  measure_structure(pixels, Accumulate::replace, structure, pool);
  integrate_structure(structure, cells, pool);
  Stencil stencil(pixels.size());
  build_stencil(structure, {contrast}, stencil, pool);
  Plane gain(pixels.size());
  Plane scratch(pixels.size());
  stencil.stable_gain(nullptr, gain, pool);
  fed_cycle(stencil, {}, gain, kEdgeSteps, pixels, scratch, pool);
  restore_means(means, pixels, pool);
}

// One step of a rule on Haar cells.
template <class MakeRule>
void shrink_once(const Plane& means, const MakeRule& make_rule, Plane& pixels, ThreadPool& pool) {
  constexpr int kBorder = shrinkage_reach(kHaarLowPass.size(), 1);
  const Size padded{pixels.width() + 2 * kBorder, pixels.height() + 2 * kBorder};
  Plane u(padded, pool);
  Plane stepped(padded, pool);  // At first it marks the pixels that are wanted.
  pool.for_bands(pixels.size(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) {
      std::copy_n(pixels.row(y), pixels.width(), u.row(y + kBorder) + kBorder);
      std::fill_n(stepped.row(y + kBorder) + kBorder, pixels.width(), 1.0F);
    }
  });
  mirror_margin(u, kBorder);
  auto rule = make_rule(u.size());
  Shrinkage shrinkage(rule, 1, stepped);
  shrinkage.orient(u, pool);
  shrinkage.apply(u, stepped, pool);
  pixels.copy_from(stepped, kBorder, kBorder);
  restore_means(means, pixels, pool);
}

}  // namespace

// Along a line, the exact solutions have endless taps, which begin with 0.172 and -0.029 for the
// Laplacian and with 0.222 and -0.074 for its square. The homogeneous mode has 0.85 of the first
// pair. The others have 22/128 and -3/128, which are exact for polynomials up to degree 4: the
// average interpolation of the Cohen-Daubechies-Feauveau (1,5) wavelet.
DetailTaps detail_taps(Mode mode) {
  if (mode == Mode::homogeneous) return {0.146F, -0.025F};
  return {0.171875F, -0.0234375F};
}

Plane diffuse_means(const Plane& means, Mode mode, float step, ThreadPool& pool) {
  Plane pixels = diffuse_linearly(means, detail_taps(mode), pool);
  if (mode == Mode::eed) {
    enhance_edges(means, kEdgeContrast * step, pixels, pool);
  } else if (mode == Mode::wavelet) {
    shrink_once(
        means,
        [&](Size size) {
          return DiffusiveHaar(size, 1, {kHaarTime, kHaarContrast * step});
        },
        pixels, pool);
  } else if (mode == Mode::spline) {
    shrink_once(
        means, [&](Size size) { return BilinearVariation(size, kSplineBalance * step); }, pixels,
        pool);
  }
  return pixels;
}

}  // namespace stipple
