#include <gtest/gtest.h>
#include <tiff.h>

#include <cmath>
#include <limits>

#include "tests/support/image_files.h"
#include "tests/support/pictures.h"
#include "tools/io/bytes.h"

// PNG, JPEG and TIFF as other programs write them.

namespace stipple::testing {
namespace {

using namespace std::string_literals;
using io::ImageFormat;
using Narrow = std::vector<std::uint8_t>;
using Wide = std::vector<std::uint16_t>;

double mean_difference(const Image& a, const Image& b) {
  if (a.width != b.width || a.sample_count() != b.sample_count()) return 255;
  double sum = 0;
  for (std::size_t i = 0; i < a.sample_count(); ++i) {
    sum += std::abs(view_of(a).bytes[i] - view_of(b).bytes[i]);
  }
  return sum / static_cast<double>(a.sample_count());
}

// A PNG of two pixels in a row. `layout` is the depth and the colour type.
std::string two_pixel_png(const std::string& layout, const std::string& row) {
  const std::string frame = file_of(Image::integers(1, 1, 1), ImageFormat::png);
  const std::string header = word(2, 4) + word(1, 4) + layout + "\0\0\0"s;
  std::string file = with_chunk(frame.substr(0, 33), "IEND", "");
  file = with_chunk(with_chunk(file, "IDAT", deflated('\0' + row)), "IHDR", header);
  return file.erase(8, 25);
}

struct PngKind {
  int colour_type = 0;
  int channels = 0;
  std::vector<int> depths;
};

// A PNG put together without libpng. `samples` are as stored, so for a palette its indices.
std::string drawn_png(Size size, const PngKind& kind, int depth, bool is_interlaced,
                      const std::vector<int>& samples) {
  struct Pass {
    int left, top, across, down;
  };
  const std::vector<Pass> adam7{{0, 0, 8, 8}, {4, 0, 8, 8}, {0, 4, 4, 8}, {2, 0, 4, 4},
                                {0, 2, 2, 4}, {1, 0, 2, 2}, {0, 1, 1, 2}};
  std::string rows;
  const auto add_row = [&](const Pass& pass, int y) {
    rows += '\0';  // No filter.
    int bits = 0;
    for (int i = pass.left * kind.channels; i < size.width * kind.channels; ++i) {
      if ((i / kind.channels - pass.left) % pass.across != 0) continue;
      for (int bit = depth - 1; bit >= 0; --bit, ++bits) {
        if (bits % 8 == 0) rows += '\0';
        const int value = samples[y * size.width * kind.channels + i] >> bit & 1;
        rows.back() = static_cast<char>(rows.back() | value << (7 - bits % 8));
      }
    }
  };
  for (const Pass& pass : is_interlaced ? adam7 : std::vector<Pass>{{0, 0, 1, 1}}) {
    for (int y = pass.top; y < size.height; y += pass.down) add_row(pass, y);
  }
  const std::string header = word(size.width, 4) + word(size.height, 4) + word(depth, 1) +
                             word(kind.colour_type, 1) + word(is_interlaced ? 1 : 0, 3);
  constexpr std::size_t kSignatureBytes = 8;
  constexpr std::size_t kHeaderBytes = 25;
  const std::string start = with_chunk(file_of(scene({1, 1}), io::ImageFormat::png), "IHDR", header)
                                .erase(kSignatureBytes, kHeaderBytes)
                                .substr(0, kSignatureBytes + kHeaderBytes);
  return with_chunk(with_chunk(start, "IEND", ""), "IDAT", deflated(rows));
}

void expect_png_to_be_read(const PngKind& kind, int depth, bool is_interlaced) {
  constexpr Size kSize{11, 9};
  const bool has_palette = kind.colour_type == 3;
  std::vector<int> stored;
  std::vector<int> expected;
  for (int i = 0; i < kSize.width * kSize.height * kind.channels; ++i) {
    stored.push_back(i * i * 97 / 5 % (1 << depth));
    expected.push_back(stored.back());
    if (has_palette) expected.insert(expected.end(), {255 - stored.back(), 7});
  }
  std::string png = drawn_png(kSize, kind, depth, is_interlaced, stored);
  std::string palette;
  for (int i = 0; has_palette && i < 1 << depth; ++i)
    palette += word(i, 1) + word(255 - i, 1) + "\7";
  if (has_palette) png = with_chunk(png, "PLTE", palette);

  const Image image = parse(png);
  EXPECT_EQ(image.max_value, has_palette ? 255 : (1 << depth) - 1);
  EXPECT_EQ(
      std::visit([](auto& all) { return std::vector<int>(all.begin(), all.end()); }, image.samples),
      expected);
}

TEST(Png, ReadsEveryColourTypeAndDepthInterlacedOrNot) {
  for (const PngKind& kind : std::vector<PngKind>{{0, 1, {1, 2, 4, 8, 16}},
                                                  {2, 3, {8, 16}},
                                                  {3, 1, {1, 2, 4, 8}},
                                                  {4, 2, {8, 16}},
                                                  {6, 4, {8, 16}}}) {
    for (const int depth : kind.depths) {
      SCOPED_TRACE("type " + std::to_string(kind.colour_type) + ", " + std::to_string(depth));
      expect_png_to_be_read(kind, depth, false);
      expect_png_to_be_read(kind, depth, true);
    }
  }
}

TEST(Png, SignificantBitsRescaleNothing) {
  const std::string file = two_pixel_png("\x10\0"s, word(1000, 2) + word(4095, 2));
  EXPECT_EQ(parse(with_chunk(file, "sBIT", "\x0C")), (Image{2, 1, 1, 65535, Wide{1000, 4095}}));
}

TEST(Png, ATransparentColourBecomesAlpha) {
  EXPECT_EQ(parse(with_chunk(two_pixel_png("\2\0"s, "\x60"), "tRNS", word(2, 2))),
            (Image{2, 1, 2, 255, Narrow{85, 255, 170, 0}}));
  EXPECT_EQ(parse(with_chunk(two_pixel_png("\x10\0"s, "\1\2\1\3"), "tRNS", "\1\2")),
            (Image{2, 1, 2, 65535, Wide{258, 0, 259, 65535}}));
}

TEST(Png, AnAnimationIsNamed) {
  const std::string file = two_pixel_png("\x08\0"s, "ab");
  EXPECT_TRUE(
      refusal(with_chunk(file, "acTL", word(2, 4) + word(0, 4))).starts_with("an animated PNG"));
  EXPECT_EQ(parse(with_chunk(file, "acTL", word(1, 4) + word(0, 4))), parse(file));
}

TEST(Png, AChunkAboveLibpngsOwnLimitIsNoObstacle) {
  const std::string file = two_pixel_png("\x08\0"s, "ab");
  EXPECT_EQ(warnings_of(with_chunk(file, "prVt", std::string(8'000'001, 'x'))),
            "its prVt chunk is not kept\n");
}

TEST(Png, ASkippedChunkIsAWarning) {
  std::string file = with_chunk(two_pixel_png("\x08\0"s, "ab"), "gAMA", word(50000, 4));
  file[file.find("gAMA") + 7] ^= 1;
  EXPECT_EQ(warnings_of(file), "irregular PNG: gAMA: CRC error\n");
  EXPECT_TRUE(parse(file).metadata.empty());
}

TEST(Jpeg, ReadsEveryCodingInGreyAndColour) {
  for (const int channels : {1, 3}) {
    const Image image = scene({37, 19}, channels);
    const Image baseline = parse(jpeg_of(image));
    EXPECT_LT(mean_difference(baseline, image), 1);
    EXPECT_EQ(parse(jpeg_of(image, JpegCoding::progressive)), baseline);
    EXPECT_EQ(parse(jpeg_of(image, JpegCoding::arithmetic)), baseline);
    EXPECT_EQ(warnings_of(jpeg_of(image) + "a trailer"), "");
  }
}

TEST(Jpeg, NamesWhatItCannotRead) {
  EXPECT_TRUE(
      refusal(jpeg_of(scene({8, 8}, 2))).starts_with("the JPEG is neither grey, RGB nor CMYK"));
  const std::string file = jpeg_of(scene({8, 8}));
  const std::size_t frame = file.find("\xFF\xC0");
  EXPECT_TRUE(refusal(std::string(file).replace(frame + 4, 1, "\x0C")).starts_with("12-bit JPEG"));
  EXPECT_TRUE(refusal(std::string(file).replace(frame + 1, 1, "\xC3")).starts_with("lossless"));
}

TEST(Jpeg, RefusesEveryTruncationRatherThanMakeUpPixels) {
  for (const JpegCoding coding : {JpegCoding::baseline, JpegCoding::progressive}) {
    const std::string file =
        with_segment(jpeg_of(scene({9, 9}), coding), 1, "Exif\0\0"s + exif_of(1));
    const std::size_t end_marker = coding == JpegCoding::baseline ? 2 : 0;
    for (std::size_t size = 3; size < file.size() - end_marker; ++size) {
      EXPECT_TRUE(refusal(file.substr(0, size)).starts_with("damaged JPEG")) << size;
    }
    EXPECT_EQ(refusal(file.substr(0, file.size() - 9)), "damaged JPEG: the file is truncated");
  }
  std::string gapped = jpeg_of(scene({32, 32}));
  EXPECT_TRUE(refusal(gapped.erase(gapped.size() - 102, 100)).starts_with("damaged JPEG"));
}

TEST(Jpeg, StrayBytesAreAWarning) {
  std::string file = jpeg_of(scene({8, 8}));
  EXPECT_TRUE(warnings_of(file.insert(file.find("\xFF\xC0"), "ab")).starts_with("irregular JPEG"));
}

TEST(Jpeg, BoundsMemoryAndWork) {
  std::string huge = jpeg_of(scene({8, 8}), JpegCoding::progressive);
  huge.replace(huge.find("\xFF\xC2") + 5, 4, word(65500, 2) + word(65500, 2));
  EXPECT_TRUE(refusal(huge).ends_with("max_pixels"));
  EXPECT_EQ(refusal(huge, {.max_pixels = ~0ULL}), "damaged JPEG: the file is truncated");
  huge.replace(huge.find("\xFF\xC2") + 5, 2, word(65501, 2));
  EXPECT_EQ(refusal(huge), "no side of a JPEG may exceed 65500");

  // libjpeg lets a scan that sends whole coefficients be repeated.
  std::string file = jpeg_of(scene({8, 8}), JpegCoding::progressive);
  const std::size_t start = file.find("\xFF\xDA");
  file[start + 9] = 0;
  const std::string scan = file.substr(start, file.find("\xFF\xC4", start) - start);
  for (int i = 0; i < 100; ++i) file.insert(start, scan);
  EXPECT_EQ(refusal(file), "the JPEG has more than 100 scans");
}

TEST(Tiff, KeepsEveryDepthAndLayout) {
  for (int channels = 1; channels <= 4; ++channels) {
    for (const int max_value : {255, 65535}) {
      const Image image = scene({13, 7}, channels, max_value);
      EXPECT_EQ(parse(file_of(image, ImageFormat::tiff)), image) << channels << " x " << max_value;
    }
  }
  const Image floats{1, 2, 2, 1,
                     std::vector{-3.5F, 1e9F, std::numeric_limits<float>::infinity(), 0.F}};
  EXPECT_EQ(parse(file_of(floats, ImageFormat::tiff)), floats);
}

TEST(Tiff, ReadsPackedAndWideSamplesInBothByteOrders) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    const auto page = [=](std::uint32_t bits, const std::string& data) {
      return parse(
          tiff_of({tiff_page(1, 2, data.size(), {{TIFFTAG_BITSPERSAMPLE, {bits}}})}, data, order));
    };
    EXPECT_EQ(page(16, word(258, 2, order) + word(65535, 2, order)),
              (Image{1, 2, 1, 65535, Wide{258, 65535}}));
    EXPECT_EQ(page(12, "\x12\x30\xAB\xC0"),
              (Image{1, 2, 1, 4095, Wide{0x123, 0xABC}, {.tags = {{"samples.unscaled", {}}}}}));
    EXPECT_EQ(page(4, "\x70\xF0"), (Image{1, 2, 1, 15, Narrow{7, 15}}));
  }
}

TEST(Tiff, ReadsEveryKindOfColour) {
  const auto row = [](std::uint32_t width, const std::string& data, const TiffTags& tags) {
    return parse(tiff_of({tiff_page(width, 1, data.size(), tags)}, data));
  };
  EXPECT_EQ(row(3, "\xA0",
                {{TIFFTAG_BITSPERSAMPLE, {1}}, {TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_MINISWHITE}}}),
            (Image{3, 1, 1, 1, Narrow{0, 1, 0}, {.tags = {{"samples.white-is-zero", {1}}}}}));
  TiffTags palette{{TIFFTAG_BITSPERSAMPLE, {1}}, {TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_PALETTE}}};
  for (const std::uint32_t unit : {1, 256, 257}) {
    palette[TIFFTAG_COLORMAP] = {unit, 2 * unit, 3 * unit, 4 * unit, 5 * unit, 255 * unit};
    EXPECT_EQ(row(2, "\x80", palette), (Image{2, 1, 3, 255, Narrow{2, 4, 255, 1, 3, 5}})) << unit;
  }
  palette[TIFFTAG_COLORMAP] = {0, 1000, 0, 2000, 0, 3000};
  EXPECT_EQ(row(1, "\x80", palette), (Image{1, 1, 3, 65535, Wide{1000, 2000, 3000}}));
  EXPECT_EQ(row(2, "\x14\x33\0\0"s,
                {{TIFFTAG_SAMPLESPERPIXEL, {2}}, {TIFFTAG_EXTRASAMPLES, {EXTRASAMPLE_ASSOCALPHA}}}),
            (Image{2, 1, 2, 255, Narrow{100, 51, 0, 0}}));
  EXPECT_EQ(row(2, "\1\2\3\4\5\6",
                {{TIFFTAG_SAMPLESPERPIXEL, {3}},
                 {TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_RGB}},
                 {TIFFTAG_PLANARCONFIG, {PLANARCONFIG_SEPARATE}},
                 {TIFFTAG_STRIPOFFSETS, {8, 10, 12}},
                 {TIFFTAG_STRIPBYTECOUNTS, {2, 2, 2}}}),
            (Image{2, 1, 3, 255, Narrow{1, 3, 5, 2, 4, 6}}));
}

TEST(Tiff, ReadsTilesInEveryCommonCompression) {
  const Image image = scene({37, 19}, 3);
  for (const int compression :
       {COMPRESSION_NONE, COMPRESSION_LZW, COMPRESSION_PACKBITS, COMPRESSION_ADOBE_DEFLATE}) {
    EXPECT_EQ(parse(tiled_tiff_of(image, compression)), image) << compression;
  }
  EXPECT_LT(mean_difference(parse(tiled_tiff_of(image, COMPRESSION_JPEG)), image), 8);
}

TEST(Tiff, SkipsPreviewsButNamesPages) {
  const TiffTags page = tiff_page(2, 1, 2);
  const TiffTags preview = tiff_page(1, 1, 1, {{TIFFTAG_SUBFILETYPE, {FILETYPE_REDUCEDIMAGE}}});
  EXPECT_EQ(parse(tiff_of({preview, page, preview}, "ab")),
            (Image{2, 1, 1, 255, Narrow{'a', 'b'}}));
  EXPECT_TRUE(refusal(tiff_of({page, page}, "ab")).starts_with("a TIFF of several pages"));
  EXPECT_TRUE(refusal(tiff_of({preview}, "ab")).starts_with("TIFF files with only a preview"));
}

TEST(Tiff, NamesWhatItCannotRead) {
  for (const auto& [tags, words] : std::vector<std::pair<TiffTags, std::string>>{
           {{{TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_SEPARATED}}, {TIFFTAG_SAMPLESPERPIXEL, {4}}},
            "CMYK TIFF"},
           {{{TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_CIELAB}}}, "Lab colours"},
           {{{TIFFTAG_SAMPLEFORMAT, {SAMPLEFORMAT_COMPLEXINT}}}, "complex samples"},
           {{{TIFFTAG_BITSPERSAMPLE, {24}}}, "24-bit integers"},
           {{{TIFFTAG_SAMPLESPERPIXEL, {5}}}, "more than four bands"},
           {{{TIFFTAG_DNGVERSION, {1, 4, 0, 0}}}, "raw data"},
           {{{TIFFTAG_COMPRESSION, {34712}}}, "compression 34712"},
           {{{TIFFTAG_COMPRESSION, {COMPRESSION_ADOBE_DEFLATE}}}, "damaged TIFF"}}) {
    const std::string message = refusal(tiff_of({tiff_page(1, 1, 4, tags)}, "abcd"));
    EXPECT_NE(message.find(words), std::string::npos) << message;
  }
}

TEST(Tiff, RefusesAHugeClaimBeforeAllocating) {
  const std::string file =
      tiff_of({tiff_page(900000, 900000, 4, {{TIFFTAG_COMPRESSION, {COMPRESSION_LZW}}})}, "abcd");
  EXPECT_TRUE(refusal(file).ends_with("max_pixels"));
  EXPECT_EQ(refusal(file, {.max_pixels = ~0ULL}), "damaged TIFF: the file is truncated");
  const TiffTags tiles{{TIFFTAG_TILEWIDTH, {1 << 15}},
                       {TIFFTAG_TILELENGTH, {1 << 15}},
                       {TIFFTAG_COMPRESSION, {COMPRESSION_JPEG}}};
  EXPECT_EQ(refusal(tiff_of({tiff_page(1, 1, 4, tiles)}, "abcd")),
            "damaged TIFF: its strips or tiles do not suit its size");
}

}  // namespace
}  // namespace stipple::testing
