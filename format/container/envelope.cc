#include "format/container/envelope.h"

#include <zlib.h>

#include <algorithm>
#include <string>

#include "format/entropy/varint.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// No UTF-8 text starts with the first byte. The second holds the version in its low three bits.
constexpr std::uint8_t kSignature = 0xB7;
constexpr std::uint8_t kSignatureAndVersion = 0x50;
constexpr unsigned kVersionMask = 7;
constexpr std::size_t kSignatureBytes = 2;

// Two bytes are 1 % of a preview. Up to this length, half of a CRC-32 still sees every flipped bit.
constexpr std::size_t kShortFile = 1024;

std::vector<std::uint8_t> check_value(std::span<const std::uint8_t> covered) {
  const std::uint32_t crc = crc_of(covered);
  std::vector<std::uint8_t> bytes(covered.size() <= kShortFile ? 2 : 4);
  for (std::size_t i = 0; i < bytes.size(); ++i)
    bytes[i] = static_cast<std::uint8_t>(crc >> (8 * i));
  return bytes;
}

void require_bytes(std::span<const std::uint8_t> file, std::uint64_t needed) {
  if (file.size() >= needed) return;
  throw Error(ErrorCode::damaged_file,
              "the file is truncated: it has " + std::to_string(file.size()) +
                  " bytes and should have at least " + std::to_string(needed));
}

std::uint64_t read_number(std::span<const std::uint8_t> file, std::size_t& position) {
  const std::optional<std::uint64_t> number = read_varint([&] {
    require_bytes(file, position + 1);
    return file[position++];
  });
  if (!number) throw Error(ErrorCode::damaged_file, "the file is damaged: a length is absurd");
  return *number;
}

}  // namespace

std::array<std::uint8_t, 2> signature_of(int version) {
  return {kSignature, static_cast<std::uint8_t>(kSignatureAndVersion + version)};
}

void check_signature(std::span<const std::uint8_t> file, int version) {
  if (file.empty()) throw Error(ErrorCode::damaged_file, "the file is empty");
  if (file[0] == kSignature) require_bytes(file, kSignatureBytes);
  if (!starts_with_signature(file)) throw Error(ErrorCode::foreign_file, "not a stipple file");
  const auto found = static_cast<int>(file[1] & kVersionMask);
  if (found == version) return;
  if (found == kStackVersion)
    throw Error(ErrorCode::unsupported, "the file is a stack of frames, and not one image");
  if (found == kFormatVersion)
    throw Error(ErrorCode::unsupported, "the file is one image, and not a stack of frames");
  throw Error(ErrorCode::unsupported,
              "the file has format version " + std::to_string(found) +
                  (found > 0 ? " and needs a newer stipple" : ", which was never released") +
                  ", or it is damaged");
}

std::uint32_t crc_of(std::span<const std::uint8_t> bytes) {
  return static_cast<std::uint32_t>(crc32_z(0, bytes.data(), bytes.size()));
}

void put_sections(const std::vector<std::vector<std::uint8_t>>& sections,
                  std::vector<std::uint8_t>& file) {
  for (const std::vector<std::uint8_t>& section : sections) {
    put_varint(2 * std::uint64_t{section.size()} + (&section == &sections.back() ? 0 : 1), file);
    file.insert(file.end(), section.begin(), section.end());
  }
}

SectionViews read_sections(std::span<const std::uint8_t> file, std::size_t& position) {
  SectionViews sections;
  for (bool more = true; more;) {
    const std::uint64_t number = read_number(file, position);
    more = number % 2 == 1;
    require_bytes(file, position + number / 2);
    sections.push_back(file.subspan(position, number / 2));
    position += sections.back().size();
  }
  return sections;
}

bool starts_with_signature(std::span<const std::uint8_t> file) {
  return file.size() >= kSignatureBytes && file[0] == kSignature &&
         (file[1] & ~kVersionMask) == kSignatureAndVersion;
}

std::vector<std::uint8_t> wrap(const std::vector<std::vector<std::uint8_t>>& sections) {
  std::vector<std::uint8_t> file{kSignature, kSignatureAndVersion | kFormatVersion};
  put_sections(sections, file);
  for (const std::uint8_t byte : check_value(file)) file.push_back(byte);
  return file;
}

std::span<const std::uint8_t> peek_first_section(std::span<const std::uint8_t> start) {
  check_signature(start, kFormatVersion);
  std::size_t position = kSignatureBytes;
  const std::uint64_t length = read_number(start, position) / 2;
  return start.subspan(position, std::min<std::uint64_t>(length, start.size() - position));
}

SectionViews unwrap(std::span<const std::uint8_t> file) {
  check_signature(file, kFormatVersion);
  std::size_t position = kSignatureBytes;
  SectionViews sections = read_sections(file, position);
  const std::vector<std::uint8_t> expected = check_value(file.first(position));
  require_bytes(file, position + expected.size());
  if (!std::ranges::equal(file.subspan(position, expected.size()), expected)) {
    throw Error(ErrorCode::damaged_file, "the file is damaged: its checksum does not match");
  }
  if (file.size() > position + expected.size()) {
    throw Error(ErrorCode::damaged_file, "the file is damaged: other bytes follow its end");
  }
  return sections;
}

}  // namespace stipple
