#include <algorithm>
#include <bit>
#include <vector>

#include "codec/base/pixel_view.h"
#include "tools/io/tags.h"
#include "tools/io/tiff_file.h"
#include "tools/io/tiff_page.h"
#include "tools/io/tiff_tags.h"

namespace stipple::io {
namespace {

// Only 1, 2 and 4 bits are packed: few programs read other depths.
int tiff_bits(const PixelLayout& layout) {
  const int white = layout.max_value;
  const bool is_packed = layout.type == SampleType::uint8 && layout.channels == 1 &&
                         (white == 1 || white == 3 || white == 15);
  return is_packed ? std::popcount<unsigned>(white) : 8 * facts_of(layout.type).bytes;
}

void set_storage(const TiffHandle& tiff, const PixelLayout& layout) {
  constexpr std::size_t kStripBytes = 1 << 18;
  const TypeFacts& facts = facts_of(layout.type);
  tiff.set(TIFFTAG_IMAGEWIDTH, layout.width);
  tiff.set(TIFFTAG_IMAGELENGTH, layout.height);
  tiff.set(TIFFTAG_SAMPLESPERPIXEL, layout.channels);
  tiff.set(TIFFTAG_BITSPERSAMPLE, tiff_bits(layout));
  tiff.set(TIFFTAG_SAMPLEFORMAT, facts.is_float()
                                     ? SAMPLEFORMAT_IEEEFP
                                     : (facts.lowest < 0 ? SAMPLEFORMAT_INT : SAMPLEFORMAT_UINT));
  tiff.set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  tiff.set(TIFFTAG_ROWSPERSTRIP, static_cast<int>(std::clamp<std::size_t>(
                                     kStripBytes / layout.stride, 1, layout.height)));
  tiff.set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
  tiff.set(TIFFTAG_ZIPQUALITY, 1);  // The fastest.
  // Many readers lack the predictor for floats.
  if (!facts.is_float() && tiff_bits(layout) >= 8)
    tiff.set(TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL);
}

void set_palette(const TiffHandle& tiff, const std::vector<PaletteColour>& palette, int bits) {
  std::array<std::vector<std::uint16_t>, 3> channels;
  for (std::size_t c = 0; c < channels.size(); ++c) {
    for (const PaletteColour& colour : palette) channels[c].push_back(colour[c]);
    channels[c].resize(std::size_t{1} << bits);
  }
  tiff.set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_PALETTE);
  tiff.set(TIFFTAG_COLORMAP, channels[0].data(), channels[1].data(), channels[2].data());
}

void set_colours(const TiffHandle& tiff, const PixelLayout& layout, const Metadata& metadata) {
  if (!metadata.palette.empty()) return set_palette(tiff, metadata.palette, tiff_bits(layout));
  std::vector<std::uint16_t> extra;
  if (layout.channels % 2 == 0)
    extra = {static_cast<std::uint16_t>(has_alpha(layout, metadata) ? EXTRASAMPLE_UNASSALPHA
                                                                    : EXTRASAMPLE_UNSPECIFIED)};
  if (const Tag* const tag = metadata.find_tag(kExtraSamplesTag)) {
    const auto colours = layout.channels - std::ssize(tag->value);
    if (colours == 1 || colours == 3) extra.assign(tag->value.begin(), tag->value.end());
  }
  const int grey = metadata.find_tag(kWhiteIsZeroTag) != nullptr ? PHOTOMETRIC_MINISWHITE
                                                                 : PHOTOMETRIC_MINISBLACK;
  tiff.set(TIFFTAG_PHOTOMETRIC, layout.channels - extra.size() == 3 ? PHOTOMETRIC_RGB : grey);
  if (!extra.empty()) tiff.set(TIFFTAG_EXTRASAMPLES, static_cast<int>(extra.size()), extra.data());
}

void write_rows(const TiffHandle& tiff, const PixelView& pixels) {
  const int bits = tiff_bits(pixels.layout);
  std::vector<std::uint8_t> row(pixels.layout.stride);  // libtiff overwrites what it is given.
  for (int y = 0; y < pixels.layout.height; ++y) {
    if (bits >= 8) {
      std::copy_n(pixels.row(y), row.size(), row.data());
    } else {
      std::ranges::fill(row, 0);
      for (std::size_t x = 0; x < row.size(); ++x)
        row[x * bits / 8] |= std::min<int>(pixels.row(y)[x], pixels.layout.max_value)
                             << (8 - bits - x * bits % 8);
    }
    tiff.require(TIFFWriteScanline(tiff.get(), row.data(), y, 0) == 1);
  }
  tiff.require(TIFFWriteDirectory(tiff.get()) == 1);  // Closing reports no failure.
}

}  // namespace

const char* tiff_write_mode(double bytes) {
  // Plain TIFF ends at 4 GiB. This leaves room for metadata, and for samples that do not shrink.
  constexpr double kMostPlainBytes = 4e9;
  return bytes > kMostPlainBytes ? "wl8" : "wl";
}

void write_tiff_page(const TiffHandle& tiff, const Raster& raster, const Metadata& metadata) {
  const PixelView pixels = view_of(raster);
  set_storage(tiff, pixels.layout);
  set_colours(tiff, pixels.layout, metadata);
  write_tiff_tags(tiff, metadata);
  write_rows(tiff, pixels);
  if (metadata.mask.empty()) return;
  const PixelView mask{
      spelt_out({pixels.layout.width, pixels.layout.height, 1, SampleType::uint8, 1}),
      metadata.mask.data()};
  tiff.set(TIFFTAG_SUBFILETYPE, FILETYPE_MASK);
  set_storage(tiff, mask.layout);
  tiff.set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MASK);
  write_rows(tiff, mask);
}

std::vector<std::uint8_t> make_tiff(const Raster& raster, const Metadata& metadata) {
  std::vector<std::uint8_t> file;
  write_tiff_page(TiffHandle(file, tiff_write_mode(static_cast<double>(raster.bytes.size()))),
                  raster, metadata);
  return file;
}

}  // namespace stipple::io
