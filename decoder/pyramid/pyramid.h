#pragma once

#include "decoder/decoding.h"
#include "format/pyramid/pyramid_syntax.h"

// The part that gives the codes of one channel from coarse to fine. Each sample is inpainted from
// those around it, in all frames, and then corrected to within a tolerance.

namespace stipple {

[[nodiscard]] constexpr bool is_pyramid_mode(Mode mode) {
  return mode == Mode::homogeneous || mode == Mode::biharmonic || mode == Mode::eed;
}

[[nodiscard]] bool pyramid_part_fits(const Code& code);
void decode_pyramid_part(Decoding& decoding);

}  // namespace stipple
