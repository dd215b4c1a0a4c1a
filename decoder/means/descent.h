#pragma once

#include <functional>
#include <span>

#include "decoder/means/details.h"
#include "decoder/means/filters.h"
#include "format/means/means_syntax.h"

namespace stipple {

/// How many streams a layer of means has: each holds a band of every grid.
[[nodiscard]] int means_stream_count(Size image);

/// What a coefficient adds to a detail of each grid, by the depth of the finer one; last, to the
/// mean of the whole plane. A coefficient has about the same energy on every grid.
[[nodiscard]] std::vector<float> means_steps(Size image, const MeansSettings& settings);

struct Descent {
  Size size;
  Mode mode = Mode::biharmonic;
  MeansSettings settings;
  const MeansFilters& filters;
  /// For chroma, the luma's pyramid; else empty.
  std::span<const Plane> guide;
  /// Null, or called with each stage before its in-loop filter.
  std::function<void(const MeansStage&)> observer = nullptr;
};

/// Goes from the mean of a plane down to its pixels, with a source for each stream. `coefficients`
/// holds those of the plane before in the layer, if any; the first plane of chroma leaves its own
/// there.
[[nodiscard]] Plane descend(const Descent& descent, float mean,
                            std::span<CoefficientSource* const> sources,
                            std::vector<CoefficientGrid>& coefficients, ThreadPool& pool);

/// The cosine and sine of so many of a MeansSettings' turns, from -15 to 15.
[[nodiscard]] std::array<float, 2> turn_direction(int turn);

/// Rotates two planes of chroma by that angle.
void turn_chroma(Planes& planes, int turn, ThreadPool& pool);

}  // namespace stipple
