#include "tools/io/tiff_layout.h"

#include <algorithm>
#include <string>
#include <utility>

#include "codec/base/sample_type.h"
#include "stipple/checks.h"
#include "tools/io/stored_image.h"

namespace stipple::io {
namespace {

[[noreturn]] void refuse_tiff_with(const std::string& feature,
                                   const char* remedy = "convert it to PNG") {
  throw Error(ErrorCode::unsupported,
              "TIFF files with " + feature + " are not supported; " + remedy);
}

void describe_samples(const TiffHandle& tiff, TiffLayout& layout) {
  constexpr const char* kRemedy = "save it with 32-bit integers or 64-bit floats";
  layout.bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE).value_or(1);
  const int format = tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT).value_or(SAMPLEFORMAT_UINT);
  const bool is_float = format == SAMPLEFORMAT_IEEEFP;
  const bool is_signed = is_float || format == SAMPLEFORMAT_INT;
  if (!is_signed && format != SAMPLEFORMAT_UINT && format != SAMPLEFORMAT_VOID)
    refuse_tiff_with("complex samples", "save each part as a band of its own");
  // Unsigned samples of up to 16 bits may be packed.
  const int bits =
      is_signed || layout.bits < 1 || layout.bits > 16 ? layout.bits : (layout.bits + 7) / 8 * 8;
  const std::optional<SampleType> type =
      bits % 8 == 0 ? find_sample_type(bits / 8, is_signed, is_float) : std::nullopt;
  if (!type)
    refuse_tiff_with(std::to_string(layout.bits) + (is_float ? "-bit floats" : "-bit integers"),
                     kRemedy);
  layout.type = *type;
}

// Returns the number of channels without alpha.
int describe_colours(const TiffHandle& tiff, TiffLayout& layout) {
  const int guess = layout.channels < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB;
  switch (tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC).value_or(guess)) {
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_MASK:
      return 1;
    case PHOTOMETRIC_MINISWHITE:
      layout.colours = TiffLayout::Colours::inverted;
      return 1;
    case PHOTOMETRIC_PALETTE:
      if (!is_plain(layout.type) || layout.channels != 1)
        refuse_tiff_with("more than indices in a palette");
      layout.colours = TiffLayout::Colours::palette;
      return 1;
    case PHOTOMETRIC_RGB:
      return 3;
    case PHOTOMETRIC_YCBCR:
      if (tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION) != COMPRESSION_JPEG ||
          layout.block_channels != 3) {
        refuse_tiff_with("YCbCr samples, other than as new-style JPEG,");
      }
      tiff.require(TIFFSetField(tiff.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB) == 1);
      return 3;
    case PHOTOMETRIC_SEPARATED:
      refuse_cmyk("TIFF");
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
    case PHOTOMETRIC_ITULAB:
      refuse_tiff_with("Lab colours");
    default:
      refuse_tiff_with("colours other than grey and RGB");
  }
}

void describe_channels(const TiffHandle& tiff, TiffLayout& layout) {
  layout.channels = tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL).value_or(1);
  const bool is_planar = tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  layout.block_channels = is_planar ? 1 : layout.channels;
  const int extra = layout.channels - describe_colours(tiff, layout);
  if (extra < 0) refuse_damaged("TIFF", "it has too few channels for its colours");
  if (layout.channels > 4)
    refuse_tiff_with("more than four bands", "save at most four in each file");
  std::uint16_t count = 0;
  const std::uint16_t* meanings = nullptr;
  TIFFGetField(tiff.get(), TIFFTAG_EXTRASAMPLES, &count, &meanings);
  for (int i = 0; i < extra; ++i)
    layout.extra_samples.push_back(i < count ? meanings[i] : EXTRASAMPLE_UNSPECIFIED);
}

void describe_blocks(const TiffHandle& tiff, TiffLayout& layout) {
  const auto side = [&](std::uint32_t tag) { return tiff.field<std::uint32_t>(tag).value_or(0); };
  layout.is_tiled = TIFFIsTiled(tiff.get()) != 0;
  layout.block_width = layout.is_tiled ? side(TIFFTAG_TILEWIDTH) : layout.width;
  layout.block_height = layout.is_tiled ? side(TIFFTAG_TILELENGTH)
                                        : std::min(side(TIFFTAG_ROWSPERSTRIP), layout.height);

  // Tiles may overhang the image, which takes memory and time that its size does not tell of.
  constexpr std::uint64_t kRoomyTile = std::uint64_t{2048} * 2048;
  constexpr std::uint64_t kRoomyOverhang = 16 * kRoomyTile;
  const std::uint64_t doubled = std::uint64_t{4} * layout.width * layout.height;
  const std::uint64_t block = std::uint64_t{layout.block_width} * layout.block_height;
  const auto covered = [](std::uint64_t length, std::uint64_t step) {
    return (length + step - 1) / step * step;
  };
  if (block == 0 || block > doubled + kRoomyTile ||
      covered(layout.width, layout.block_width) * covered(layout.height, layout.block_height) >
          doubled + kRoomyOverhang) {
    refuse_damaged("TIFF", "its strips or tiles do not suit its size");
  }
}

}  // namespace

TiffContents list_tiff_contents(TiffHandle& tiff, std::size_t most_pages) {
  // A pyramid has a preview for each halving of a side, and perhaps a mask for each.
  constexpr std::size_t kMostPerPage = 64;
  TiffContents contents;
  std::optional<std::uint64_t> early_mask;
  for (std::size_t count = 1;; ++count) {
    if (tiff.field<const std::uint8_t*>(TIFFTAG_DNGVERSION))
      refuse_tiff_with("a camera's raw data");
    const std::uint32_t kind = tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE).value_or(0);
    if ((kind & FILETYPE_REDUCEDIMAGE) != 0) {
      contents.has_previews = true;
    } else if ((kind & FILETYPE_MASK) == 0) {
      contents.pages.push_back({TIFFCurrentDirOffset(tiff.get()), std::exchange(early_mask, {})});
    } else if (auto& mask = contents.pages.empty() ? early_mask : contents.pages.back().mask;
               !mask) {
      mask = TIFFCurrentDirOffset(tiff.get());
    }
    if (contents.pages.size() > most_pages) refuse_stack("a TIFF of several pages");
    if (count > kMostPerPage * std::max<std::size_t>(contents.pages.size(), 1))
      refuse_tiff_with("so many previews and masks");
    if (TIFFLastDirectory(tiff.get()) != 0) break;
    tiff.forget_messages();
    tiff.require(TIFFReadDirectory(tiff.get()) == 1);
  }
  if (contents.pages.empty())
    refuse_tiff_with("only a preview on top, as in a camera's raw files,");
  return contents;
}

TiffLayout open_tiff_page(TiffHandle& tiff, std::uint64_t offset, const Runtime& runtime) {
  if (TIFFCurrentDirOffset(tiff.get()) != offset)
    tiff.require(TIFFSetSubDirectory(tiff.get(), offset) == 1);
  TiffLayout layout{.width = tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH).value_or(0),
                    .height = tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH).value_or(0)};
  check_size(layout.width, layout.height, runtime);
  const std::uint16_t compression =
      tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION).value_or(COMPRESSION_NONE);
  if (TIFFIsCODECConfigured(compression) == 0) {
    refuse_tiff_with("compression " + std::to_string(compression));
  }
  if (tiff.field<std::uint32_t>(TIFFTAG_IMAGEDEPTH) > 1U) refuse_several("a TIFF volume", "slice");
  describe_samples(tiff, layout);
  describe_channels(tiff, layout);
  describe_blocks(tiff, layout);
  return layout;
}

}  // namespace stipple::io
