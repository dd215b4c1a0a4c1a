#pragma once

#include "decoder/decoding.h"
#include "format/strong/strong_syntax.h"

// The part that gives codes in the fewest bytes, one sample after the other.

namespace stipple {

[[nodiscard]] bool strong_part_fits(const Code& code);
void decode_strong_part(Decoding& decoding);

}  // namespace stipple
