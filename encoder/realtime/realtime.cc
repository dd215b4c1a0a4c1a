#include "encoder/realtime/realtime.h"

#include <array>
#include <utility>

#include "decoder/carry.h"
#include "encoder/realtime/fit_taps.h"

namespace stipple {

Streams write_realtime(const CodeGrid& grid, std::vector<realtime::Model>& models,
                       ThreadPool& pool) {
  using namespace realtime;
  const Size size = grid.frame_size();
  const std::size_t ranges = row_range_count(size);
  const std::size_t channels = grid.channels();
  provide_models(models, ranges * channels);
  // Fitting would take as long as coding a small frame.
  const auto frames_a_fit = static_cast<int>(1 + 200'000 / size.area());
  Streams streams(2 * ranges);
  pool.run(static_cast<int>(ranges), [&](std::size_t index) {
    const RowRange rows = row_range(size.height, static_cast<int>(index), static_cast<int>(ranges));
    const std::size_t samples =
        Size{size.width, rows.bottom - rows.top}.area() * channels * grid.frames;
    RansSymbols symbols(samples);
    RawBitWriter bits;
    std::array<Taps, 4> all_taps;
    for (int frame = 0; frame < grid.frames; ++frame) {
      for (int channel = 0; channel < grid.channels(); ++channel) {
        const CodePlane plane = plane_of(grid, rows, frame, channel);
        Taps& taps = all_taps[channel];
        if (frame < 2 || frame % frames_a_fit == 0) taps = fit_taps(plane);
        taps.write(bits);
        write_plane(plane, taps, models[index * channels + channel], symbols, bits);
      }
    }
    streams[2 * index] = std::move(bits).finish();
    streams[2 * index + 1] = std::move(symbols).finish();
  });
  return streams;
}

}  // namespace stipple
