#pragma once

#include "decoder/decoding.h"
#include "format/realtime/realtime_syntax.h"

// The part that gives codes at a camera's speed, sixteen rows at once. Each range of rows has a
// stream of raw bits and one of symbols.

namespace stipple {

[[nodiscard]] bool realtime_part_fits(const Code& code);
void decode_realtime_part(Decoding& decoding);

}  // namespace stipple
