#pragma once

#include "encoder/job.h"
#include "encoder/means/coder.h"

namespace stipple {

/// Betters a code whose coefficients `choice` made, or nearly so, for as long as the effort allows.
///
/// A coefficient that is best for its own detail need not be best for the file: it also feeds the
/// forecasts after it, the finer grids and the chroma. So changes are tried through the whole
/// decoder, many at a time and well apart, like the moves of points.
[[nodiscard]] Code polish(const EncodeJob& job, MeansCoder& coder, const MeansChoice& choice,
                          Code code);

}  // namespace stipple
