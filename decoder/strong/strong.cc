#include "decoder/strong/strong.h"

#include <algorithm>

#include "decoder/carry.h"
#include "decoder/exact.h"
#include "decoder/values/nearest_codes.h"

namespace stipple {

bool strong_part_fits(const Code& code) { return stands_alone(code, kStrongPart); }

void decode_strong_part(Decoding& decoding) {
  const Streams& streams = decoding.code[kStrongPart];
  const Size size = decoding.frame_size();
  require_sound_rows(std::ssize(streams) == row_range_count(size));
  std::vector<EitherCoder> coders(streams.begin(), streams.end());
  const StrongSettings settings = code_strong_settings(coders[0], {});
  const ValueMap& map = *decoding.value_map;
  require_sound_rows(!settings.offers || map.code_count() <= UINT16_MAX + 1);
  Carry own;
  Carry& carry = decoding.carry != nullptr ? *decoding.carry : own;
  std::optional<Raster> before;
  if (settings.follows && carry.frame) before = nearest_codes(map, view_of(*carry.frame));
  provide_models(carry.strong, streams.size(), size.area() * decoding.header().channels);
  decode_row_ranges(decoding, streams.size(), before ? &*before : nullptr,
                    [&](const CodeGrid& grid, RowRange rows, int index) {
                      EitherCoder coder = coders[index];  // Out of the others' cache lines.
                      strong::code_rows(coder, grid, rows, settings, carry.strong[index]);
                    });
}

}  // namespace stipple
