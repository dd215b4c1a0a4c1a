#include "decoder/realtime/realtime.h"

#include "decoder/carry.h"
#include "decoder/exact.h"

namespace stipple {

bool realtime_part_fits(const Code& code) { return stands_alone(code, kRealtimePart); }

void decode_realtime_part(Decoding& decoding) {
  using namespace realtime;
  const Streams& streams = decoding.code[kRealtimePart];
  const std::size_t ranges = row_range_count(decoding.frame_size());
  const std::size_t channels = decoding.header().channels;
  require_sound_rows(streams.size() == 2 * ranges &&
                     decoding.value_map->code_count() <= UINT16_MAX + 1);
  Carry own;
  std::vector<Model>& models = (decoding.carry != nullptr ? *decoding.carry : own).realtime;
  provide_models(models, ranges * channels);
  decode_row_ranges(
      decoding, ranges, nullptr, [&](const CodeGrid& grid, RowRange rows, std::size_t index) {
        RawBitReader bits(streams[2 * index]);
        RansDecoder symbols(streams[2 * index + 1]);
        for (int frame = 0; frame < grid.frames; ++frame) {
          for (int channel = 0; channel < grid.channels(); ++channel) {
            const CodePlane plane = plane_of(grid, rows, frame, channel);
            const Taps taps = Taps::read(bits);
            require_sound_rows(!taps.has_guide || plane.guide != nullptr);
            read_plane(plane, taps, models[index * channels + channel], symbols, bits);
          }
        }
      });
}

}  // namespace stipple
