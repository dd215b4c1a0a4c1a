#pragma once

#include <vector>

#include "codec/base/random.h"
#include "format/points/layer.h"
#include "methods/inpaint/diffusion/diffusion.h"

// Turns a density, from 0 to 1 point a pixel, into distinct points.

namespace stipple {

/// Error diffusion along a serpentine path. No error leaves the image before its last pixel.
[[nodiscard]] std::vector<Point> floyd_steinberg(const Plane& density);

/// Electrostatic halftoning (Schmaltz et al.): the points repel each other, and the density
/// attracts them. Their number is the density's sum.
[[nodiscard]] std::vector<Point> electrostatic(const Plane& density,
                                               const std::vector<Point>& start, Random& random,
                                               ThreadPool& pool, const Progress& progress);

}  // namespace stipple
