#include "tools/io/tiff_blocks.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <memory>
#include <new>

#include "codec/base/sample_type.h"
#include "tools/io/bytes.h"

namespace stipple::io {
namespace {

struct TiffBlock {
  std::uint32_t index = 0;
  std::uint32_t left = 0;
  std::uint32_t top = 0;
  int first_channel = 0;
  /// How much of it lies inside the image.
  std::uint32_t columns = 0;
  std::uint32_t rows = 0;
  /// Once decoded.
  std::uint64_t bytes = 0;
};

template <class Visit>
void for_each_block(const TiffLayout& layout, const Visit& visit) {
  std::uint32_t index = 0;
  for (int channel = 0; channel < layout.channels; channel += layout.block_channels) {
    for (std::uint32_t top = 0; top < layout.height; top += layout.block_height) {
      const std::uint32_t rows = std::min(layout.block_height, layout.height - top);
      const std::uint64_t bytes =
          layout.block_row_bytes() * (layout.is_tiled ? layout.block_height : rows);
      for (std::uint32_t left = 0; left < layout.width; left += layout.block_width) {
        const std::uint32_t columns = std::min(layout.block_width, layout.width - left);
        visit(TiffBlock{index++, left, top, channel, columns, rows, bytes});
      }
    }
  }
}

// The most bytes that one stored byte can stand for.
std::uint64_t best_tiff_ratio(const TiffHandle& tiff) {
  switch (tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION).value_or(COMPRESSION_NONE)) {
    case COMPRESSION_NONE:
      return 1;
    case COMPRESSION_PACKBITS:
      return 64;  // Two bytes for a run of 128.
    case COMPRESSION_LZW:
      return 4096;  // No code is shorter than a byte, or stands for more.
    case COMPRESSION_DEFLATE:
    case COMPRESSION_ADOBE_DEFLATE:
      return kBestDeflateRatio;
    default:
      return std::numeric_limits<std::uint64_t>::max();
  }
}

// GDAL leaves out the blocks that hold nothing.
bool is_left_out(const TiffHandle& tiff, const TiffBlock& block) {
  int failed = 0;
  return TIFFGetStrileByteCountWithErr(tiff.get(), block.index, &failed) == 0 && failed == 0 &&
         TIFFGetStrileOffset(tiff.get(), block.index) == 0;
}

// Finds a small file that claims a huge image before any memory is spent on it.
void check_blocks_are_there(const TiffHandle& tiff, const TiffLayout& layout,
                            std::size_t file_size) {
  const std::uint64_t ratio = best_tiff_ratio(tiff);
  for_each_block(layout, [&](const TiffBlock& block) {
    // Even a block that is left out has an entry in the file. libtiff makes up missing entries.
    if (block.index >= file_size / 4) refuse_damaged("TIFF", kTruncated);
    if (is_left_out(tiff, block)) return;
    const std::uint64_t start = TIFFGetStrileOffset(tiff.get(), block.index);
    const std::uint64_t size = TIFFGetStrileByteCount(tiff.get(), block.index);
    if (size == 0 || size < block.bytes / ratio || start > file_size || size > file_size - start) {
      refuse_damaged("TIFF", kTruncated);
    }
  });
}

// libtiff has put whole words in the machine's order. Other sizes are packed from the top bit.
std::uint64_t tiff_sample(const std::uint8_t* row, std::size_t index, int bits) {
  std::uint64_t value = 0;
  if (bits % 8 == 0) {
    std::memcpy(&value, row + index * bits / 8, bits / 8);
    return value;
  }
  for (std::size_t bit = index * bits; bit < (index + 1) * bits; ++bit) {
    value = value << 1U | (row[bit / 8] >> (7 - bit % 8) & 1U);
  }
  return value;
}

// Without data, every sample gets the bits of `blank`.
void place_block(const std::uint8_t* data, std::uint64_t blank, const TiffBlock& block,
                 const TiffLayout& layout, Raster& image) {
  const std::size_t bytes = facts_of(layout.type).bytes;
  const std::size_t pixel_bytes = bytes * layout.channels;
  const bool is_copy =
      data != nullptr && layout.bits % 8 == 0 && layout.block_channels == layout.channels;
  for (std::size_t y = 0; y < block.rows; ++y) {
    const std::uint8_t* const row = data != nullptr ? data + y * layout.block_row_bytes() : nullptr;
    std::uint8_t* pixel =
        &image.bytes[(block.top + y) * image.layout.stride + block.left * pixel_bytes];
    if (is_copy) std::memcpy(pixel, row, block.columns * pixel_bytes);
    for (std::size_t x = 0; x < block.columns && !is_copy; ++x, pixel += pixel_bytes) {
      for (int channel = 0; channel < layout.block_channels; ++channel) {
        const std::uint64_t sample =
            row != nullptr ? tiff_sample(row, x * layout.block_channels + channel, layout.bits)
                           : blank;
        std::memcpy(pixel + (block.first_channel + channel) * bytes, &sample, bytes);
      }
    }
  }
}

std::uint64_t blank_sample(const TiffLayout& layout, const Metadata& metadata) {
  const double value = metadata.no_data.value_or(0);
  if (facts_of(layout.type).is_float())
    return bits_of_key(layout.type, key_of_number(layout.type, value));
  const Key key = nearest_key(layout.type, value);
  return is_plain(layout.type) ? std::min(key, (Key{1} << layout.bits) - 1) : key;
}

}  // namespace

void read_tiff_blocks(TiffHandle& tiff, const TiffLayout& layout, const Runtime& runtime,
                      StoredImage& stored) {
  check_blocks_are_there(tiff, layout, tiff.input().size());
  // Where a last strip is padded, libdeflate fills only part of the buffer, and reports no fault.
  const std::uint16_t compression =
      tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION).value_or(COMPRESSION_NONE);
  if (compression == COMPRESSION_DEFLATE || compression == COMPRESSION_ADOBE_DEFLATE)
    TIFFSetField(tiff.get(), TIFFTAG_DEFLATE_SUBCODEC, DEFLATE_SUBCODEC_ZLIB);
  tiff.forget_messages();  // So far they were about tags that nothing here needs.

  // Unlike a vector, this touches no memory until a codec has something to put there.
  const std::unique_ptr<std::uint8_t, void (*)(void*)> data(
      static_cast<std::uint8_t*>(std::calloc(layout.block_height, layout.block_row_bytes())),
      std::free);
  if (!data) throw std::bad_alloc();
  const auto decode = layout.is_tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
  const std::uint64_t blank = blank_sample(layout, stored.image.metadata);
  for_each_block(layout, [&](const TiffBlock& block) {
    const auto size = static_cast<tmsize_t>(block.bytes);
    const bool is_there = !is_left_out(tiff, block);
    // Some codecs report a fault, and then go on with pixels that they make up.
    if (is_there)
      tiff.require(decode(tiff.get(), block.index, data.get(), size) == size &&
                   tiff.error().empty());
    if (!tiff.grave_warning().empty()) refuse_damaged("TIFF", tiff.grave_warning());
    if (block.index == 0) {
      stored.allocate(layout.width, layout.height, layout.channels, layout.type, runtime,
                      is_plain(layout.type) ? (1 << layout.bits) - 1 : 0);
    }
    place_block(is_there ? data.get() : nullptr, blank, block, layout, stored.image);
  });
  if (!tiff.warning().empty())
    stored.warn({"irregular TIFF: " + std::string(tiff.warning()), false});
}

std::optional<std::uint64_t> find_plain_samples(const TiffHandle& tiff, const TiffLayout& layout) {
  if (best_tiff_ratio(tiff) != 1 || layout.is_tiled || layout.bits % 8 != 0 ||
      layout.block_channels != layout.channels)
    return std::nullopt;
  const std::uint64_t start = TIFFGetStrileOffset(tiff.get(), 0);
  bool has_gap = false;
  for_each_block(layout, [&](const TiffBlock& block) {
    if (TIFFGetStrileOffset(tiff.get(), block.index) !=
        start + block.top * layout.block_row_bytes())
      has_gap = true;
  });
  return has_gap ? std::nullopt : std::optional(start);
}

void read_plain_samples(const TiffHandle& tiff, const TiffLayout& layout, std::uint64_t offset,
                        const Runtime& runtime, StoredImage& stored) {
  stored.allocate(layout.width, layout.height, layout.channels, layout.type, runtime);
  if (tiff.input().read_some(offset, stored.image.bytes) < stored.image.bytes.size())
    refuse_damaged("TIFF", kTruncated);
  if (TIFFIsByteSwapped(tiff.get()) != 0) swap_bytes(stored.image.bytes, layout.bits / 8);
}

}  // namespace stipple::io
