#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "codec/base/unroll.h"
#include "format/entropy/hashed_model.h"

// The 32 samples before the one being coded (X), as four rows of eight:
//
//     row 3             0 1 2 3 4 5 6 7
//     row 2             0 1 2 3 4 5 6 7
//     row 1             0 1 2 3 4 5 6 7
//     row 0   0 1 2 3 4 5 6 7 X
//
// Each sample depends on the last, so wider vectors would not help. These are the compiler's own,
// which every processor's baseline has and which inline into scalar code without dispatch.

namespace stipple {

using WindowRow [[gnu::vector_size(16)]] = std::uint16_t;
using SignedRow [[gnu::vector_size(16)]] = std::int16_t;
using ByteRow [[gnu::vector_size(8)]] = std::uint8_t;
inline constexpr int kWindowRows = 4;
inline constexpr int kWindowLanes = 8;
using SampleWindow = std::array<WindowRow, kWindowRows>;

[[nodiscard]] inline WindowRow widened(const std::uint16_t* from) {
  WindowRow row;
  std::memcpy(&row, from, sizeof row);
  return row;
}

[[nodiscard]] inline WindowRow widened(const std::uint8_t* from) {
  ByteRow row;
  std::memcpy(&row, from, sizeof row);
  return __builtin_convertvector(row, WindowRow);
}

inline void store_row(WindowRow row, std::uint16_t* to) { std::memcpy(to, &row, sizeof row); }

/// `up` leads from a sample to the one above it.
template <class T>
[[nodiscard]] SampleWindow window_at(const T* at, std::ptrdiff_t up) {
  return {widened(at - 8), widened(at + up - 3), widened(at + 2 * up - 3),
          widened(at + 3 * up - 3)};
}

/// Two bits for each sample of a window: a byte for each lane, with row 0 lowest in it.
using Pattern = std::uint64_t;

/// `test(row)` gives all ones in the lanes whose lower (`bit` 1) or upper (2) bit is to be set.
template <class Test>
[[nodiscard]] Pattern pattern_where(std::uint16_t bit, const Test& test) {
  WindowRow bits{};
  STIPPLE_UNROLL(4)
  for (int row = 0; row < kWindowRows; ++row) {
    const auto row_bit = static_cast<std::uint16_t>(bit << (2 * row));
    bits |= std::bit_cast<WindowRow>(test(row)) & row_bit;
  }
  const auto pattern = std::bit_cast<Pattern>(__builtin_convertvector(bits, ByteRow));
  return std::endian::native == std::endian::little ? pattern : __builtin_bswap64(pattern);
}

/// The bits of a Pattern that a drawing of the window selects, from row 3 down: '1' the lower bit
/// of a sample, '2' the upper, '3' both.
[[nodiscard]] consteval Pattern shape(std::string_view drawing) {
  Pattern bits = 0;
  int place = 0;
  for (const char mark : drawing) {
    if (mark == ' ') continue;
    if (mark != '.')
      bits |= static_cast<Pattern>(mark - '0') << (place % 8 * 8 + 6 - place / 8 * 2);
    ++place;
  }
  return bits;
}

[[nodiscard]] inline ContextId pattern_context(ContextId state, Pattern pattern) {
  return state * 0x632BE5ABU +
         static_cast<ContextId>((pattern ^ pattern >> 29U) * 0x9E3779B97F4A7C15U >> 32U);
}

}  // namespace stipple
