#pragma once

#include "stipple/image.h"
#include "stipple/pixels.h"
#include "stipple/runtime.h"

// Measures over all samples of two images, which must have the same size and channels; each
// function throws Error otherwise. Errors are in the units of the first image, whose max_value is
// the peak: the second is rescaled so that white is the same in both. Colour that is fully
// transparent in both images counts as equal, and so does a NaN or an infinity that both have.

namespace stipple {

struct Comparison {
  double psnr = 0;
  double mean_squared_error = 0;
  /// The structural similarity of Wang et al., with their 11x11 Gaussian window, averaged over the
  /// channels. The window shrinks to fit a smaller image.
  double ssim = 0;
  double largest_error = 0;
  /// Its multi-scale form, by Wang, Simoncelli and Bovik. An image with a side below 176 has fewer
  /// than their five scales, whose weights are then scaled to a sum of 1.
  double ms_ssim = 0;
};

[[nodiscard]] double mean_squared_error(const Image& a, const Image& b);

/// In decibels; infinite when the images are equal.
[[nodiscard]] double psnr(const Image& a, const Image& b);

[[nodiscard]] Comparison compare(const Image& a, const Image& b, const Runtime& runtime = {});

/// The same for any sample types. If either has no white, samples are compared as they are; if the
/// first has none, the peak is the range of its valid samples.
[[nodiscard]] Comparison compare_rasters(const Raster& a, const Raster& b,
                                         const Runtime& runtime = {});

}  // namespace stipple
