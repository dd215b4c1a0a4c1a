#include "decoder/pyramid/pyramid.h"

#include "decoder/carry.h"
#include "decoder/exact.h"

namespace stipple {

bool pyramid_part_fits(const Code& code) {
  return stands_alone(code, kPyramidPart) && code.header.channels == 1 &&
         is_pyramid_mode(code.header.mode);
}

void decode_pyramid_part(Decoding& decoding) {
  using namespace pyramid;
  const Streams& streams = decoding.code[kPyramidPart];
  const Size size = decoding.frame_size();
  require_sound_rows(std::ssize(streams) == row_range_count(size) &&
                     decoding.value_map->levels <= kMaxLevels);
  Carry own;
  auto& models = (decoding.carry != nullptr ? *decoding.carry : own).pyramid;
  provide_models(models, streams.size(), decoding.header().size.area());
  decode_row_ranges(decoding, streams.size(), nullptr,
                    [&](const CodeGrid& grid, RowRange rows, int index) {
                      EitherCoder coder(streams[index]);
                      const Settings settings = code_settings(coder, {});
                      Box box(grid, rows, settings.tolerance);
                      code_corner(coder, box);
                      for (const Pass& pass : passes_of(box.extent(), settings.spacing)) {
                        PassStencil stencil = stencil_of(pass, decoding.header().mode);
                        stencil.correct(code_corrections(coder, {}));
                        code_pass(coder, box, pass, stencil, models[index]);
                      }
                      box.give_codes(grid);
                    });
}

}  // namespace stipple
