#pragma once

#include <functional>

#include "decoder/code_grid.h"
#include "decoder/decoding.h"

// What the real-time coder, the strong coder and the pyramid share. Each gives the codes of a value
// map with no other part's help.

namespace stipple {

/// Whether a file has this part, a value map, and besides them at most metadata.
[[nodiscard]] bool stands_alone(const Code& code, PartNumber part);

[[nodiscard]] inline CodeGrid grid_of(Raster& codes, const ValueMap& map, int frames) {
  return {codes, frames, static_cast<int>(map.levels), static_cast<int>(map.code_count())};
}

/// Decodes so many ranges of rows on the pool, and maps their codes to samples. Throws Error.
void decode_row_ranges(Decoding& decoding, std::size_t count, const Raster* before,
                       const std::function<void(const CodeGrid&, RowRange, int)>& decode_range);

/// Throws Error unless it holds.
void require_sound_rows(bool is_sound);

}  // namespace stipple
