#include "tools/io/bytes.h"

#include <algorithm>
#include <cstring>

namespace stipple::io {

void swap_bytes(std::span<std::uint8_t> words, int word_bytes) {
  if (word_bytes != 2) {
    for (auto word = words.begin(); word != words.end(); word += word_bytes)
      std::reverse(word, word + word_bytes);
    return;
  }
  // Four at a time, as a depth frame takes only a few nanoseconds a sample to code.
  constexpr std::uint64_t kLowBytes = 0x00FF00FF00FF00FF;
  std::size_t at = 0;
  for (std::uint64_t four = 0; at + sizeof four <= words.size(); at += sizeof four) {
    std::memcpy(&four, &words[at], sizeof four);
    four = (four & kLowBytes) << 8U | (four >> 8U & kLowBytes);
    std::memcpy(&words[at], &four, sizeof four);
  }
  for (; at < words.size(); at += 2) std::swap(words[at], words[at + 1]);
}

}  // namespace stipple::io
