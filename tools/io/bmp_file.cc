// Debian's small libraries for BMP drop a palette's indices, or complete a truncated file.

#include "tools/io/bmp_file.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "stipple/checks.h"
#include "tools/io/bytes.h"

namespace stipple::io {
namespace {

constexpr std::size_t kBmpFileHeaderBytes = 14;
constexpr std::uint32_t kOs2HeaderBytes = 12;
constexpr std::uint32_t kInfoHeaderBytes = 40;

enum class BmpCoding : std::uint32_t {
  plain,
  runs_of_bytes,
  runs_of_nibbles,
  masks,
  masks_with_alpha = 6
};

template <class Word>
Word bmp_word(ByteSpan file, std::size_t offset) {
  if (offset > file.size() || file.size() - offset < sizeof(Word))
    refuse_damaged("BMP", kTruncated);
  return static_cast<Word>(
      load_word<std::make_unsigned_t<Word>>(&file[offset], std::endian::little));
}

struct BmpHeader {
  std::uint32_t bytes = 0;
  std::int64_t width = 0;
  /// Negative if the rows run from the top.
  std::int64_t height = 0;
  int bits = 0;
  BmpCoding coding = BmpCoding::plain;
  /// Of red, green, blue and alpha in a pixel.
  std::array<std::uint32_t, 4> masks{};

  [[nodiscard]] bool has_runs() const {
    return coding == BmpCoding::runs_of_bytes || coding == BmpCoding::runs_of_nibbles;
  }
  [[nodiscard]] std::uint64_t row_bytes() const { return (width * bits + 31) / 32 * 4; }
};

BmpHeader read_bmp_header(ByteSpan file) {
  BmpHeader header{bmp_word<std::uint32_t>(file, 14)};
  const bool is_os2 = header.bytes == kOs2HeaderBytes;
  header.width = is_os2 ? bmp_word<std::uint16_t>(file, 18) : bmp_word<std::int32_t>(file, 18);
  header.height = is_os2 ? bmp_word<std::uint16_t>(file, 20) : bmp_word<std::int32_t>(file, 22);
  header.bits = bmp_word<std::uint16_t>(file, is_os2 ? 24 : 28);
  if (!is_os2) header.coding = BmpCoding{bmp_word<std::uint32_t>(file, 30)};
  if (header.width < 0) refuse_damaged("BMP", "its width is negative");
  const bool has_masks =
      header.coding == BmpCoding::masks || header.coding == BmpCoding::masks_with_alpha;
  const bool is_known =
      header.has_runs() ? header.bits == (header.coding == BmpCoding::runs_of_bytes ? 8 : 4)
      : has_masks       ? header.bits == 16 || header.bits == 32
                        : header.coding == BmpCoding::plain && header.bits <= 32 &&
                        (header.bits == 24 || std::has_single_bit<unsigned>(header.bits));
  if (!is_known)
    throw Error(ErrorCode::unsupported, "this kind of BMP is not supported; convert it to PNG");
  header.masks = header.bits == 16 ? std::array{0x7C00U, 0x3E0U, 0x1FU, 0U}
                                   : std::array{0xFF0000U, 0xFF00U, 0xFFU, 0U};
  const bool has_alpha_mask =
      header.bytes >= kInfoHeaderBytes + 16 || header.coding == BmpCoding::masks_with_alpha;
  for (std::size_t i = 0; has_masks && i < (has_alpha_mask ? 4 : 3); ++i)
    header.masks[i] = bmp_word<std::uint32_t>(file, kBmpFileHeaderBytes + kInfoHeaderBytes + 4 * i);
  return header;
}

void read_bmp_metadata(ByteSpan file, const BmpHeader& header, std::size_t pixels_at,
                       StoredImage& stored) {
  constexpr std::uint32_t kEmbeddedProfile = 0x4D424544;  // "MBED".
  constexpr std::uint32_t kV5HeaderBytes = 124;
  Metadata& metadata = stored.image.metadata;
  const bool is_os2 = header.bytes == kOs2HeaderBytes;
  if (!is_os2) {
    const auto x = static_cast<float>(bmp_word<std::int32_t>(file, 38));
    const auto y = static_cast<float>(bmp_word<std::int32_t>(file, 42));
    if (x > 0 && y > 0) metadata.resolution = {x, y, Resolution::Unit::metre};
  }
  if (header.bytes >= kV5HeaderBytes && bmp_word<std::uint32_t>(file, 70) == kEmbeddedProfile) {
    const std::uint64_t start = kBmpFileHeaderBytes + bmp_word<std::uint32_t>(file, 126);
    const std::uint64_t size = bmp_word<std::uint32_t>(file, 130);
    if (size > kMaxProfileBytes) refuse_huge_profile();
    if (start + size > file.size()) refuse_damaged("BMP", kTruncated);
    metadata.icc_profile.assign(file.data() + start, file.data() + start + size);
  }
  if (header.bits > 8) return;
  const std::size_t given = is_os2 ? 0 : bmp_word<std::uint32_t>(file, 46);
  const std::size_t count = std::min<std::size_t>(given > 0 ? given : SIZE_MAX, 1U << header.bits);
  for (std::size_t at = kBmpFileHeaderBytes + header.bytes;
       at + 3 <= pixels_at && metadata.palette.size() < count; at += is_os2 ? 3 : 4)
    metadata.palette.push_back(palette_colour(file[at + 2], file[at + 1], file[at]));
  if (metadata.palette.empty()) refuse_damaged("BMP", "its palette is missing");
}

std::uint8_t* bmp_row(const BmpHeader& header, std::int64_t row, Raster& image) {
  return &image.bytes[(header.height < 0 ? row : header.height - 1 - row) * image.layout.stride];
}

std::uint8_t bmp_index(const std::uint8_t* bytes, std::size_t place, int bits) {
  return bytes[place * bits / 8] >> (8 - bits - place * bits % 8) & ((1U << bits) - 1);
}

void read_bmp_rows(const std::uint8_t* data, const BmpHeader& header, Raster& image) {
  for (int y = 0; y < image.layout.height; ++y, data += header.row_bytes()) {
    std::uint8_t* next = bmp_row(header, y, image);
    for (std::size_t x = 0; x < static_cast<std::size_t>(header.width); ++x) {
      if (header.bits <= 8) {
        *next++ = bmp_index(data, x, header.bits);
        continue;
      }
      std::uint32_t pixel = 0;
      for (int byte = header.bits / 8; byte-- > 0;)
        pixel = pixel << 8U | data[x * header.bits / 8 + byte];
      for (const std::uint64_t mask : std::span(header.masks).first(image.layout.channels))
        *next++ = mask == 0
                      ? 0
                      : static_cast<std::uint8_t>(((pixel & mask) * UINT8_MAX + mask / 2) / mask);
    }
  }
}

// Pixels that the runs skip keep the index 0.
void read_bmp_runs(ByteSpan data, const BmpHeader& header, Raster& image) {
  enum Escape { end_of_row, end_of_picture, move };
  const std::size_t per_byte = 8 / header.bits;
  std::int64_t x = 0;
  std::int64_t y = 0;
  const auto put = [&](std::uint8_t index) {
    if (x < header.width)
      bmp_row(header, y, image)[x] = index;  // Some writers code the padding too.
    ++x;
  };
  for (std::size_t at = 0; y < image.layout.height; at += 2) {
    const std::size_t count = bmp_word<std::uint8_t>(data, at);
    const std::size_t value = bmp_word<std::uint8_t>(data, at + 1);
    if (count > 0) {
      for (std::size_t i = 0; i < count; ++i)
        put(bmp_index(&data[at + 1], i % per_byte, header.bits));
    } else if (value == end_of_picture) {
      return;
    } else if (value == end_of_row) {
      x = 0;
      ++y;
    } else if (value == move) {
      at += 2;
      x += bmp_word<std::uint8_t>(data, at);
      y += bmp_word<std::uint8_t>(data, at + 1);
    } else {
      const std::size_t bytes = (value + 2 * per_byte - 1) / (2 * per_byte) * 2;
      if (data.size() - at - 2 < bytes) refuse_damaged("BMP", kTruncated);
      for (std::size_t i = 0; i < value; ++i) put(bmp_index(&data[at + 2], i, header.bits));
      at += bytes;
    }
  }
}

}  // namespace

bool is_bmp(ByteSpan file) {
  constexpr std::array kHeaderSizes{12U, 40U, 52U, 56U, 64U, 108U, 124U};
  return text_of(file).starts_with("BM") && file.size() >= kBmpFileHeaderBytes + 4 &&
         std::ranges::count(kHeaderSizes, bmp_word<std::uint32_t>(file, kBmpFileHeaderBytes)) > 0;
}

StoredImage parse_bmp(ByteSpan file, const Runtime& runtime) {
  const BmpHeader header = read_bmp_header(file);
  const std::uint64_t height = std::abs(header.height);
  check_size(header.width, height, runtime);
  const std::size_t pixels_at = bmp_word<std::uint32_t>(file, 10);
  // The last row need not have its padding.
  const std::uint64_t needed =
      header.has_runs() ? 2
                        : (height - 1) * header.row_bytes() + (header.width * header.bits + 7) / 8;
  if (pixels_at > file.size() || file.size() - pixels_at < needed)
    refuse_damaged("BMP", kTruncated);
  StoredImage stored;
  read_bmp_metadata(file, header, pixels_at, stored);
  stored.allocate(header.width, height, header.bits <= 8 ? 1 : (header.masks[3] != 0 ? 4 : 3),
                  SampleType::uint8, runtime);
  if (header.has_runs()) {
    read_bmp_runs(file.subspan(pixels_at), header, stored.image);
  } else {
    read_bmp_rows(&file[pixels_at], header, stored.image);
  }
  if (header.bits <= 8) stored.check_indices();
  if (std::ranges::any_of(header.masks, [](std::uint32_t mask) { return std::popcount(mask) > 8; }))
    stored.warn({"its samples are rounded to 8 bits", false});
  return stored;
}

}  // namespace stipple::io
