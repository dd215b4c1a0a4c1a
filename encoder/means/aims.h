#pragma once

#include <vector>

#include "codec/base/thread_pool.h"
#include "decoder/means/rows.h"

namespace stipple {

/// The means to aim for on each grid of a plane's pyramid, with mirrored borders. A detail that
/// will not be stored is best made up for by the means beside it, through diffusion's guess; so the
/// aims lean away from the true means.
[[nodiscard]] Planes aims_for(Plane plane, DetailTaps taps, const std::vector<float>& steps,
                              ThreadPool& pool);

/// The turn that puts most of the detail of two chroma planes into the first.
[[nodiscard]] int best_turn(const Planes& chroma);

}  // namespace stipple
