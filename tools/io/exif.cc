#include "tools/io/exif.h"

#include "tools/io/bytes.h"

namespace stipple::io {

std::optional<ExifSummary> parse_exif(ByteSpan exif) {
  // The header: a byte order, 42, and the offset of a directory. The directory: a count, and so
  // many entries. An entry: a tag, a type, a count, and four bytes that hold a short value.
  constexpr std::size_t kHeaderBytes = 8;
  constexpr std::size_t kEntryBytes = 12;
  constexpr std::uint16_t kOrientationTag = 0x0112;
  constexpr std::uint16_t kLongType = 4;

  if (text_of(exif).starts_with(kExifPrefix)) exif = exif.subspan(kExifPrefix.size());
  const bool is_little = text_of(exif).starts_with("II");
  if (exif.size() < kHeaderBytes || !(is_little || text_of(exif).starts_with("MM"))) return {};
  const std::endian order = is_little ? std::endian::little : std::endian::big;
  const auto short_at = [&](std::size_t at) { return load_word<std::uint16_t>(&exif[at], order); };
  const auto long_at = [&](std::size_t at) { return load_word<std::uint32_t>(&exif[at], order); };

  const std::size_t directory = long_at(4);
  if (directory > exif.size() - 2) return {};
  const std::size_t entries = short_at(directory);
  if (entries * kEntryBytes > exif.size() - 2 - directory) return {};

  ExifSummary summary;
  for (std::size_t index = 0; index < entries; ++index) {
    const std::size_t entry = directory + 2 + index * kEntryBytes;
    if (short_at(entry) == kOrientationTag) {
      // Against the standard, but it occurs.
      const bool is_long = short_at(entry + 2) == kLongType;
      summary.orientation =
          orientation_numbered(is_long ? long_at(entry + 8) : short_at(entry + 8));
    } else {
      summary.has_more = true;
    }
  }
  return summary;
}

}  // namespace stipple::io
