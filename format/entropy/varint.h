#pragma once

#include <cstdint>
#include <optional>

#include "format/entropy/stream.h"

// LEB128: seven bits a byte, the lowest first, with the top bit set where more follow.

namespace stipple {

inline void put_varint(std::uint64_t number, Stream& stream) {
  for (; number >= 0x80; number >>= 7U) stream.push_back(static_cast<std::uint8_t>(number | 0x80U));
  stream.push_back(static_cast<std::uint8_t>(number));
}

/// Takes its bytes from next(). Nothing if it has more than five.
template <class Next>
std::optional<std::uint64_t> read_varint(const Next& next) {
  std::uint64_t number = 0;
  for (unsigned shift = 0; shift < 35; shift += 7) {
    const unsigned byte = next();
    number |= std::uint64_t{byte & 0x7FU} << shift;
    if (byte < 0x80) return number;
  }
  return std::nullopt;
}

}  // namespace stipple
