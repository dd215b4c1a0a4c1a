#pragma once

#include "decoder/decoding.h"
#include "format/metadata/metadata_syntax.h"

namespace stipple {

[[nodiscard]] bool metadata_part_fits(const Code& code);
void decode_metadata_part(Decoding& decoding);

}  // namespace stipple
