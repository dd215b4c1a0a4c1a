#pragma once

// The four functions of zlib that format/ calls. Emscripten would have to download the real one.

#include <cstddef>
#include <cstdint>

using uLong = std::size_t;
using uLongf = uLong;

enum { Z_OK = 0, Z_DATA_ERROR = -3, Z_MEM_ERROR = -4, Z_BEST_COMPRESSION = 9 };

uLong crc32_z(uLong crc, const std::uint8_t* bytes, std::size_t size);

uLong compressBound(uLong size);

int compress2(std::uint8_t* packed, uLongf* packed_size, const std::uint8_t* plain,
              uLong plain_size, int level);

int uncompress2(std::uint8_t* plain, uLongf* plain_size, const std::uint8_t* packed,
                const uLong* packed_size);
