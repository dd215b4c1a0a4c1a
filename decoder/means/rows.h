#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "codec/base/plane.h"

// The steps of a stage that every cell takes, a row of cells at a time. Inputs have mirrored
// borders. Outputs are written in whole vectors, so they need room for kMaxLanes more.

namespace stipple {

/// How a linear diffusion guesses a cell's details: by these shares of the differences between the
/// means one and two cells before it and after it.
struct DetailTaps {
  float near = 0;
  float far = 0;

  bool operator==(const DetailTaps&) const = default;
};

/// Fills rows 2y and 2y + 1 of `pixels`, which is twice the size of `means`.
void diffuse_row(const Plane& means, int y, DetailTaps taps, Plane& pixels);

/// The mean distance of each cell's mean from the eight around it.
void mean_contrast_row(const Plane& means, int y, float* out);

/// The mean of each two by two pixels.
void average_row(const Plane& pixels, int y, int cells, float* out);

/// By how much each cell's three details differ from those that `taps` give.
void surprise_rows(const Plane& means, const Plane& pixels, int y, DetailTaps taps,
                   const std::array<float*, 3>& out);

/// The three details of each cell of `wanted`, and the most by which one of `pixels` misses.
void detail_misses_row(const Plane& wanted, const Plane& pixels, int y, int cells,
                       const std::array<float*, 4>& out);

/// Each cell's contrast, plus `guide_share` of the magnitudes of three rows of details unless those
/// are null; times `scale`, rounded down, and at most `most`.
void activity_row(const float* contrasts, const std::array<float*, 3>& guide, float guide_share,
                  float scale, int most, std::span<std::uint8_t> out);

}  // namespace stipple
