#include "bench/speed/rvl.h"

#include <algorithm>

namespace stipple::speed {

std::size_t encode_rvl(std::span<const std::uint16_t> samples, std::uint32_t* words) {
  std::uint32_t* next = words;
  std::uint32_t word = 0;
  int nibbles = 0;
  const auto put = [&](std::size_t number) {
    do {
      word = word << 4U | (number & 7U) | (number > 7 ? 8U : 0U);
      if (++nibbles == 8) {
        *next++ = word;
        nibbles = 0;
      }
    } while ((number >>= 3U) != 0);
  };
  int last = 0;
  for (auto at = samples.begin(); at != samples.end();) {
    const auto valid = std::find_if(at, samples.end(), [](int sample) { return sample != 0; });
    const auto end = std::find(valid, samples.end(), 0);
    put(valid - at);
    put(end - valid);
    for (at = valid; at != end; last = *at++) {
      const int difference = *at - last;
      put(static_cast<std::uint32_t>(2 * difference ^ difference >> 31));
    }
  }
  if (nibbles > 0) *next++ = word << (4 * (8 - nibbles));
  return next - words;
}

}  // namespace stipple::speed
