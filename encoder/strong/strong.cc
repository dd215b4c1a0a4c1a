#include "encoder/strong/strong.h"

#include <algorithm>
#include <utility>

#include "decoder/carry.h"

namespace stipple {

std::optional<Streams> write_strong(const CodeGrid& grid, StrongSettings settings,
                                    std::vector<strong::Model>& models, std::uint64_t max_bytes,
                                    ThreadPool& pool) {
  const Size size = grid.frame_size();
  const int ranges = row_range_count(size);
  provide_models(models, ranges, size.area() * grid.channels());
  Streams streams(ranges);
  ByteBudget budget(max_bytes);
  pool.run(ranges, [&](int index) {
    EitherCoder coder;
    if (index == 0) code_strong_settings(coder, settings);
    strong::code_rows(coder, grid, row_range(size.height, index, ranges), settings, models[index],
                      &budget);
    streams[index] = std::move(coder).finish();
  });
  return budget.is_spent() ? std::nullopt : std::optional(std::move(streams));
}

double share_of_repeats(const PixelView& codes) {
  constexpr int kRows = 64;
  const std::size_t stride = codes.layout.stride;
  const std::size_t step = stride / codes.layout.width;
  std::size_t pixels = 0;
  std::size_t repeats = 0;
  for (int y = 0; y < codes.layout.height; y += 1 + codes.layout.height / kRows) {
    for (const std::uint8_t* own = codes.row(y) + step; own < codes.row(y + 1); own += step) {
      ++pixels;
      const auto equals = [&](std::size_t back) { return std::equal(own, own + step, own - back); };
      repeats += equals(step) || (y > 0 && equals(stride)) ? 1 : 0;
    }
  }
  return static_cast<double>(repeats) / static_cast<double>(std::max<std::size_t>(pixels, 1));
}

}  // namespace stipple
