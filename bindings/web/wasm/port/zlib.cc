#include "bindings/web/wasm/port/zlib.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>

#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_ZLIB
#define STBI_SUPPORT_ZLIB
#define STBI_NO_FAILURE_STRINGS
#define STBI_NO_LINEAR
#define STBI_NO_STDIO
#include <stb/stb_image.h>

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_WRITE_NO_STDIO
#include <stb/stb_image_write.h>

namespace {

std::uint32_t adler32(std::span<const std::uint8_t> bytes) {
  constexpr std::uint32_t kModulus = 65521;
  std::uint32_t sum = 1;
  std::uint32_t sum_of_sums = 0;
  for (const std::uint8_t byte : bytes) {
    sum = (sum + byte) % kModulus;
    sum_of_sums = (sum_of_sums + sum) % kModulus;
  }
  return sum_of_sums << 16U | sum;
}

constexpr std::array<std::uint32_t, 256> kCrcOfByte = [] {
  constexpr std::uint32_t kPolynomial = 0xEDB88320;
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); ++byte) {
    std::uint32_t state = byte;
    for (int bit = 0; bit < 8; ++bit) state = state >> 1U ^ (state & 1U) * kPolynomial;
    table[byte] = state;
  }
  return table;
}();

}  // namespace

uLong crc32_z(uLong crc, const std::uint8_t* bytes, std::size_t size) {
  auto state = ~static_cast<std::uint32_t>(crc);
  for (const std::uint8_t byte : std::span(bytes, size))
    state = state >> 8U ^ kCrcOfByte[(state ^ byte) & 0xFFU];
  return ~state;
}

// stb's fixed codes take at most nine bits for a byte.
uLong compressBound(uLong size) { return size + size / 8 + 16; }

int compress2(std::uint8_t* packed, uLongf* packed_size, const std::uint8_t* plain,
              uLong plain_size, int level) {
  int size = 0;
  std::uint8_t* result = stbi_zlib_compress(const_cast<std::uint8_t*>(plain),
                                            static_cast<int>(plain_size), &size, level);
  const bool fits = result != nullptr && static_cast<uLong>(size) <= *packed_size;
  if (fits) std::copy_n(result, *packed_size = size, packed);
  std::free(result);
  return fits ? Z_OK : Z_MEM_ERROR;
}

int uncompress2(std::uint8_t* plain, uLongf* plain_size, const std::uint8_t* packed,
                const uLong* packed_size) {
  constexpr std::size_t kCheckBytes = 4;
  if (*packed_size < kCheckBytes) return Z_DATA_ERROR;
  const int size = stbi_zlib_decode_buffer(
      reinterpret_cast<char*>(plain), static_cast<int>(*plain_size),
      reinterpret_cast<const char*>(packed), static_cast<int>(*packed_size));
  if (size < 0) return Z_DATA_ERROR;
  *plain_size = size;
  // stb ignores the checksum. Finding it at the very end also shows that all input was used.
  std::uint32_t expected = 0;
  for (const std::uint8_t byte : std::span(packed, *packed_size).last(kCheckBytes))
    expected = expected << 8U | byte;
  return expected == adler32({plain, *plain_size}) ? Z_OK : Z_DATA_ERROR;
}
