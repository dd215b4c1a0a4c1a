#pragma once

#include "codec/pde/operator.h"

namespace stipple {

/// Runs one cycle of fast explicit diffusion (Grewenig, Weickert and Bruhn) on
/// (A + sink) u = source. Its `steps` steps diffuse as far as steps * (steps + 1) / 3 stable ones.
///
/// `gain` is the operator's stable_gain(), set to zero at pixels that are to keep their values.
/// `scratch` has the size of `u`; the two may swap their memory.
void fed_cycle(const Operator& op, Forcing forcing, const Plane& gain, int steps, Plane& u,
               Plane& scratch, ThreadPool& pool);

}  // namespace stipple
