#include "format/container.h"

#include <zlib.h>

#include <algorithm>
#include <string>

#include "stipple/error.h"

namespace stipple {
namespace {

// No UTF-8 text starts with the first byte. The second holds the version in its low three bits.
constexpr std::uint8_t kSignature = 0xB7;
constexpr std::uint8_t kSignatureAndVersion = 0x50;
constexpr unsigned kVersionMask = 7;
constexpr std::size_t kSignatureBytes = 2;
constexpr unsigned kMoreLength = 0x80;
constexpr unsigned kMaxLengthBits = 35;

// Two bytes are 1 % of a preview. Up to this length, half of a CRC-32 still sees every flipped bit.
constexpr std::size_t kShortPayload = 1024;

std::size_t check_bytes(std::uint64_t payload_bytes) {
  return payload_bytes <= kShortPayload ? 2 : 4;
}

std::vector<std::uint8_t> check_value(std::span<const std::uint8_t> covered, std::size_t count) {
  const uLong crc = crc32_z(0, covered.data(), covered.size());
  std::vector<std::uint8_t> bytes(count);
  for (std::size_t i = 0; i < count; ++i) bytes[i] = static_cast<std::uint8_t>(crc >> (8 * i));
  return bytes;
}

}  // namespace

bool starts_with_signature(std::span<const std::uint8_t> file) {
  return file.size() >= kSignatureBytes && file[0] == kSignature &&
         (file[1] & ~kVersionMask) == kSignatureAndVersion;
}

std::vector<std::uint8_t> wrap(std::span<const std::uint8_t> payload) {
  std::vector<std::uint8_t> file{kSignature, kSignatureAndVersion | kFormatVersion};
  std::size_t length = payload.size();
  for (; length >= kMoreLength; length >>= 7U)
    file.push_back(static_cast<std::uint8_t>(length | kMoreLength));
  file.push_back(static_cast<std::uint8_t>(length));
  file.insert(file.end(), payload.begin(), payload.end());
  for (const std::uint8_t byte : check_value(file, check_bytes(payload.size())))
    file.push_back(byte);
  return file;
}

std::span<const std::uint8_t> unwrap(std::span<const std::uint8_t> file) {
  if (file.empty()) throw Error(ErrorCode::damaged_file, "the file is empty");
  if (file.size() == 1 && file[0] == kSignature)
    throw Error(ErrorCode::damaged_file, "the file is truncated");
  if (!starts_with_signature(file)) throw Error(ErrorCode::foreign_file, "not a stipple file");
  if (const unsigned version = file[1] & kVersionMask; version != kFormatVersion) {
    throw Error(ErrorCode::unsupported, "the file has format version " + std::to_string(version) +
                                            " and needs a newer stipple, or it is damaged");
  }
  std::size_t start = kSignatureBytes;
  std::uint64_t length = 0;
  for (unsigned shift = 0;; shift += 7) {
    if (start == file.size()) throw Error(ErrorCode::damaged_file, "the file is truncated");
    if (shift == kMaxLengthBits)
      throw Error(ErrorCode::damaged_file, "the file is damaged: its length is absurd");
    const unsigned byte = file[start++];
    length |= std::uint64_t{byte & ~kMoreLength} << shift;
    if (byte < kMoreLength) break;
  }
  const std::uint64_t expected = start + length + check_bytes(length);
  if (file.size() != expected) {
    throw Error(
        ErrorCode::damaged_file,
        std::string(file.size() < expected ? "the file is truncated" : "the file is damaged") +
            ": it has " + std::to_string(file.size()) + " bytes and should have " +
            std::to_string(expected));
  }
  if (!std::ranges::equal(file.subspan(start + length),
                          check_value(file.first(start + length), check_bytes(length)))) {
    throw Error(ErrorCode::damaged_file, "the file is damaged: its checksum does not match");
  }
  return file.subspan(start, length);
}

}  // namespace stipple
