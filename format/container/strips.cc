#include "format/container/strips.h"

#include <algorithm>
#include <utility>

#include "stipple/error.h"

namespace stipple {

std::vector<PixelRange> cut_strips(Size size, std::size_t pixels) {
  constexpr std::size_t kMinRows = 16;  // The first row of a strip is dear.
  const auto height = static_cast<std::size_t>(size.height);
  std::size_t count = (size.area() + pixels - 1) / pixels;
  if (count > 1) count += count % 2;  // Two threads then finish together.
  count = std::max<std::size_t>(1, std::min(count, height / kMinRows));
  std::vector<PixelRange> strips;
  for (std::size_t i = 0; i < count; ++i) {
    strips.push_back({height * i / count * size.width, height * (i + 1) / count * size.width});
  }
  return strips;
}

Streams finish_streams(std::vector<RangeEncoder> coders) {
  Streams streams;
  for (RangeEncoder& coder : coders) streams.push_back(std::move(coder).finish());
  return streams;
}

std::vector<RangeDecoder> open_streams(const Streams& streams) {
  if (streams.empty()) check_stream_count(0, 1);
  return {streams.begin(), streams.end()};
}

void check_stream_count(std::size_t streams, std::size_t strips) {
  if (streams == strips) return;
  throw Error(ErrorCode::damaged_file, "the file is damaged: its strips do not fit the image");
}

}  // namespace stipple
