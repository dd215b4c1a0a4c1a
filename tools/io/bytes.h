#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace stipple::io {

template <class Word, class Byte>
[[nodiscard]] Word load_word(const Byte* bytes, std::endian byte_order = std::endian::big) {
  Word word = 0;
  for (std::size_t i = 0; i < sizeof(Word); ++i) {
    const Byte byte = bytes[byte_order == std::endian::big ? i : sizeof(Word) - 1 - i];
    word = static_cast<Word>(word << 8U | static_cast<std::uint8_t>(byte));
  }
  return word;
}

/// The bytes of a number, in the machine's order.
template <class Value>
void append_bytes_of(Value value, std::vector<std::uint8_t>& bytes) {
  for (const std::uint8_t byte : std::bit_cast<std::array<std::uint8_t, sizeof value>>(value))
    bytes.push_back(byte);
}

/// Reverses the bytes of each word of so many.
void swap_bytes(std::span<std::uint8_t> words, int word_bytes);

}  // namespace stipple::io
