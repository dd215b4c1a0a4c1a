#pragma once

#include "decoder/pyramid/box.h"
#include "decoder/pyramid/green.h"

namespace stipple::pyramid {

/// Runs a pass with these corrections, but codes nothing. Returns those that would have inpainted
/// best, by least squares.
[[nodiscard]] Corrections rehearse(Box& box, const Pass& pass, PassStencil stencil,
                                   const Corrections& corrections);

}  // namespace stipple::pyramid
