#include "decoder/exact.h"

#include <utility>

#include "decoder/values/values.h"
#include "format/metadata/metadata_syntax.h"
#include "stipple/error.h"

namespace stipple {

bool stands_alone(const Code& code, PartNumber part) {
  for (int number = 0; number < kPartNumbers; ++number) {
    const PartNumber other{number};
    if (code.has(other) && other != part && other != kValuesPart && other != kMetadataPart)
      return false;
  }
  return code.has(kValuesPart);
}

void require_sound_rows(bool is_sound) {
  if (!is_sound)
    throw Error(ErrorCode::damaged_file, "the file is damaged: its rows do not fit its header");
}

void decode_row_ranges(Decoding& decoding, std::size_t count, const Raster* before,
                       const std::function<void(const CodeGrid&, RowRange, int)>& decode_range) {
  const PixelLayout layout = decoded_layout(decoding.header());
  const ValueMap& map = *decoding.value_map;
  Raster codes = blank_codes(layout, map.code_count());
  CodeGrid grid = grid_of(codes, map, decoding.frames);
  grid.before = before;
  const int ranges = static_cast<int>(count);
  decoding.pool.run(ranges, [&](int index) {
    decode_range(grid, row_range(grid.frame_size().height, index, ranges), index);
  });
  decoding.samples = apply_value_map(map, std::move(codes), layout);
}

}  // namespace stipple
