#include "tools/io/frames.h"

namespace stipple::io {

void check_shared_bytes(std::uint64_t bytes, std::uint64_t frames) {
  constexpr std::uint64_t kMostCopiedBytes = std::uint64_t{1} << 38;
  if (bytes > kMostCopiedBytes / frames) {
    throw Error(ErrorCode::limit_exceeded, "its header of " + std::to_string(bytes) +
                                               " bytes is too long for " + std::to_string(frames) +
                                               " frames");
  }
}

std::optional<std::vector<AxisRange>> box_of_frames(std::span<const std::uint64_t> lengths,
                                                    std::uint64_t first, std::uint64_t count) {
  std::vector<AxisRange> box;
  for (const std::uint64_t length : lengths) {
    if (length == 0) return std::nullopt;
    const std::uint64_t start = first % length;
    if (count <= length - start) {
      box.push_back({start, count});
      count = 1;
    } else if (start == 0 && count % length == 0) {
      box.push_back({0, length});
      count /= length;
    } else {
      return std::nullopt;
    }
    first /= length;
  }
  if (first > 0 || count > 1) return std::nullopt;
  return box;
}

}  // namespace stipple::io
