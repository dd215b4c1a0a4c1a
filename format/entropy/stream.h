#pragma once

#include <cstdint>
#include <vector>

namespace stipple {

/// The bytes of one entropy coder.
using Stream = std::vector<std::uint8_t>;
/// A part of a file. A large image has several streams, so that threads can share them.
using Streams = std::vector<Stream>;

[[nodiscard]] inline std::size_t byte_count(const Streams& streams) {
  std::size_t count = 0;
  for (const Stream& stream : streams) count += stream.size();
  return count;
}

}  // namespace stipple
