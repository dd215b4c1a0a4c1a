#include <gtest/gtest.h>
#include <tiffio.h>

#include <cmath>

#include "tests/support/image_files.h"
#include "tests/support/pictures.h"
#include "tests/support/rasters.h"
#include "tools/io/bytes.h"
#include "tools/io/stored_image.h"
#include "tools/io/tags.h"

namespace stipple::testing {
namespace {

using namespace std::string_literals;
using io::ImageFormat;
using Numbers = std::vector<double>;

Numbers numbers_in(const std::string& file) { return numbers_of(parse_as_stored(file)); }

Raster rewritten(const Raster& raster, ImageFormat format) {
  return parse_as_stored(file_of(raster, format));
}

std::string warnings_on_writing(const Raster& raster, ImageFormat format) {
  io::Warnings warnings;
  (void)io::make_image_file(raster, format, &warnings);
  return joined(warnings);
}

bool says(const std::string& text, std::string_view words) {
  return text.find(words) != std::string::npos;
}

TEST(SampleTypes, SurviveTiffAndNpyBitForBit) {
  Random random(1);
  for (const SampleType type : kSampleTypes) {
    for (const ImageFormat format :
         {ImageFormat::tiff, ImageFormat::npy, ImageFormat::tiff, ImageFormat::npy}) {
      const Raster raster = awkward_raster(type, random);
      const Raster back = rewritten(raster, format);
      EXPECT_TRUE(back.layout == raster.layout && back.bytes == raster.bytes) << name_of(type);
    }
  }
}

TEST(SampleTypes, KeepTheirValuesInANarrowerFormatOrAreRefused) {
  const Raster hills = terrain({5, 4}, SampleType::int32);
  const Raster seabed =
      raster_of({5, 4}, SampleType::int16, [](int x, int /*y*/) { return x - 2; });
  EXPECT_EQ(numbers_of(rewritten(hills, ImageFormat::png)), numbers_of(hills));
  EXPECT_EQ(numbers_of(rewritten(seabed, ImageFormat::pfm)), numbers_of(seabed));
  EXPECT_THROW((void)file_of(seabed, ImageFormat::png), Error);
  EXPECT_TRUE(
      says(warnings_on_writing(terrain({5, 4}, SampleType::float64), ImageFormat::pfm), "rounded"));
}

TEST(Npy, IsReadInEitherOrderAndByteOrder) {
  const std::string shape = "'shape': (2, 3), ";
  const Numbers rows{1, 2, 3, 4, 5, -2};
  EXPECT_EQ(numbers_in(npy_of(shape + "'descr': '|i1', 'fortran_order': False", "\1\2\3\4\5\xFE")),
            rows);
  EXPECT_EQ(numbers_in(npy_of(shape + "'descr': '>i2', 'fortran_order': True",
                              "\0\1\0\4\0\2\0\5\0\3\xFF\xFE"s)),
            rows);
  EXPECT_EQ(numbers_in(npy_of("'descr':'|u1','fortran_order':True,'shape':(1L,2L,2L)", "\1\3\2\4")),
            (Numbers{1, 2, 3, 4}));
}

TEST(Npy, GivesBackBooleansWideIntegersAndALoneChannelAxis) {
  for (const auto& [entries, items] :
       {std::pair("'descr': '|b1', 'fortran_order': False, 'shape': (1, 2, 1), "s, "\1\0"s),
        {"'descr': '<i8', 'fortran_order': False, 'shape': (1, 1), ",
         "\xFE"s + std::string(7, -1)}}) {
    const std::string back = file_of(parse_as_stored(npy_of(entries, items)), ImageFormat::npy);
    EXPECT_TRUE(says(back, entries) && back.ends_with("\n" + items) &&
                back.size() % 64 == items.size())
        << back;
  }
}

TEST(Npy, RefusesWhatItCannotHoldBeforeItAllocates) {
  const auto why = [](const std::string& type, const std::string& shape,
                      const std::string& items = "12345678") {
    return refusal(
        npy_of("'descr': " + type + ", 'fortran_order': False, 'shape': " + shape, items));
  };
  EXPECT_TRUE(says(why("'|O'", "(1, 1)"), "Python objects"));
  EXPECT_TRUE(says(why("[('a', '<u2')]", "(1, 1)"), "records"));
  EXPECT_TRUE(says(why("'<c8'", "(1, 1)"), "complex"));
  EXPECT_TRUE(says(why("'<i8'", "(1, 1)"), "more than 32 bits"));
  EXPECT_TRUE(says(why("'<u2'", "(4,)"), "1 axis"));
  EXPECT_TRUE(says(why("'<u2'", "(0, 4)"), "empty"));
  EXPECT_TRUE(says(why("'<u2'", "(9000, 9000)"), "truncated"));
  EXPECT_TRUE(says(why("'<u2'", "(4294967296, 4294967296)"), "no side may exceed"));
  EXPECT_TRUE(says(why("'<u2'", "(2, 2"), "header"));
}

TEST(Tiff, KeepsGeoreferencingTheNoDataTagAndTheMask) {
  Raster map = terrain({11, 3}, SampleType::float32);
  std::vector<std::uint8_t> scale;
  for (const double step : {30.0, 30.5, 0.0}) io::append_bytes_of(step, scale);
  map.metadata = {.resolution = Resolution{204, 98, Resolution::Unit::inch},
                  .no_data = -3.4028234663852886e38,
                  .mask = std::vector<std::uint8_t>(33, 255),
                  .tags = {{"tiff.305", {'a'}},
                           {"tiff.33550", scale},
                           {"tiff.34735", {1, 0, 1, 0}},
                           {"tiff.42112", {'<', '>'}}}};
  map.metadata.mask[9] = 0;
  EXPECT_TRUE(rewritten(map, ImageFormat::tiff) == map);
  EXPECT_EQ(
      warnings_of(file_of(map, ImageFormat::tiff)) + warnings_on_writing(map, ImageFormat::tiff),
      "");
  for (const char* lost : {"georeferencing", "no-data", "mask", "resolution"})
    EXPECT_TRUE(says(warnings_on_writing(map, ImageFormat::npy), lost)) << lost;
  map.metadata.no_data = NAN;
  EXPECT_TRUE(rewritten(map, ImageFormat::tiff) == map);
}

TEST(Tiff, GivesBackTheStoredValuesOfTwelveBitsAndOfWhiteAsZero) {
  const Raster twelve = parse_as_stored(
      tiff_of({tiff_page(2, 1, 3, {{TIFFTAG_BITSPERSAMPLE, {12}}})}, "\x12\x34\x56"));
  for (const ImageFormat format :
       {ImageFormat::tiff, ImageFormat::png, ImageFormat::pnm, ImageFormat::npy})
    EXPECT_EQ(numbers_of(rewritten(twelve, format)), (Numbers{0x123, 0x456}));
  for (const std::uint32_t bits : {8, 16}) {
    const Raster raster =
        parse_as_stored(tiff_of({tiff_page(1, 1, bits / 8,
                                           {{TIFFTAG_BITSPERSAMPLE, {bits}},
                                            {TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_MINISWHITE}}})},
                                "\7\0"s));
    EXPECT_EQ(numbers_of(rewritten(raster, ImageFormat::npy)), Numbers{7});
    EXPECT_TRUE(rewritten(raster, ImageFormat::tiff) == raster);
    EXPECT_EQ(numbers_of(rewritten(raster, ImageFormat::png)), Numbers{bits == 8 ? 248.0 : 7.0});
  }
}

TEST(Tiff, TakesABandForAlphaOnlyIfItIsDeclaredSo) {
  const auto page = [](std::uint32_t photometric, const std::vector<std::uint32_t>& extra) {
    return parse_as_stored(tiff_of({tiff_page(1, 1, 4,
                                              {{TIFFTAG_SAMPLESPERPIXEL, {4}},
                                               {TIFFTAG_PHOTOMETRIC, {photometric}},
                                               {TIFFTAG_EXTRASAMPLES, extra}})},
                                   "abc\0"s));
  };
  EXPECT_FALSE(page(PHOTOMETRIC_RGB, {EXTRASAMPLE_UNASSALPHA}).metadata.has_data_bands);
  for (const Raster& bands :
       {page(PHOTOMETRIC_RGB, {0}), page(PHOTOMETRIC_MINISBLACK, {0, 0, 0})}) {
    EXPECT_TRUE(bands.metadata.has_data_bands);
    EXPECT_TRUE(rewritten(bands, ImageFormat::tiff) == bands);
  }
  const Raster pam =
      parse_as_stored("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB\nENDHDR\nabcd");
  EXPECT_TRUE(pam.metadata.has_data_bands && rewritten(pam, ImageFormat::pnm) == pam);
}

TEST(Tiff, ReadsAPaddedLastStripAndLeftOutBlocks) {
  const std::string first = deflated(std::string(2048, 9));
  const std::string last = deflated(std::string(2048, 3));
  const auto size = [](const std::string& strip) {
    return static_cast<std::uint32_t>(strip.size());
  };
  const auto strips = [&](std::uint32_t last_at, std::uint32_t last_bytes) {
    return numbers_in(tiff_of({tiff_page(64, 40, 0,
                                         {{TIFFTAG_COMPRESSION, {COMPRESSION_ADOBE_DEFLATE}},
                                          {TIFFTAG_ROWSPERSTRIP, {32}},
                                          {TIFFTAG_STRIPOFFSETS, {8, last_at}},
                                          {TIFFTAG_STRIPBYTECOUNTS, {size(first), last_bytes}}})},
                              first + last));
  };
  EXPECT_EQ(std::ranges::count(strips(8 + size(first), size(last)), 3), 512);
  EXPECT_EQ(std::ranges::count(strips(0, 0), 0), 512);
}

TEST(Tiff, RefusesStripsThatACodecWouldComplete) {
  const std::string jpeg = jpeg_of(scene({64, 64}));
  const std::string half = jpeg.substr(0, jpeg.size() * 2 / 3);
  const auto page = [](const std::string& data, TiffTags tags) {
    return tiff_of({tiff_page(64, 64, data.size(), std::move(tags))}, data);
  };
  EXPECT_EQ(refusal(page(jpeg, {{TIFFTAG_COMPRESSION, {COMPRESSION_JPEG}}})), "accepted");
  EXPECT_TRUE(says(refusal(page(half, {{TIFFTAG_COMPRESSION, {COMPRESSION_JPEG}}})), "damaged"));
  const TiffTags fax{{TIFFTAG_COMPRESSION, {COMPRESSION_CCITTFAX4}}, {TIFFTAG_BITSPERSAMPLE, {1}}};
  EXPECT_EQ(refusal(page(std::string(8, -1), fax)), "accepted");  // A bit for each white row.
  EXPECT_TRUE(says(refusal(page(std::string(4, -1), fax)), "damaged"));
}

TEST(Palettes, KeepTheirIndicesInPngAndTiff) {
  Raster labels = raster_of({5, 2}, SampleType::uint8, [](int x, int /*y*/) { return x % 3; });
  labels.metadata.palette = {io::palette_colour(9, 9, 9), io::palette_colour(9, 9, 9),
                             io::palette_colour(1, 2, 3, 4)};
  EXPECT_TRUE(rewritten(labels, ImageFormat::png) == labels);
  EXPECT_EQ(rewritten(labels, ImageFormat::tiff).bytes, labels.bytes);
  EXPECT_EQ(rewritten(labels, ImageFormat::tiff).metadata.palette[2], io::palette_colour(1, 2, 3));
  EXPECT_EQ(rewritten(labels, ImageFormat::pnm).bytes, without_palette(labels).bytes);
  EXPECT_TRUE(says(warnings_on_writing(labels, ImageFormat::pnm), "indices"));
}

TEST(Png, KeepsItsResolutionAndLightLevelsAndWarnsOfTheRest) {
  const std::string plain = file_of(scene({3, 2}, 3), ImageFormat::png);
  const Raster raster = parse_as_stored(with_chunk(
      with_chunk(plain, "pHYs", word(5669, 4) + word(5669, 4) + "\1"), "cLLI", "12345678"));
  EXPECT_EQ(raster.metadata.resolution, (Resolution{5669, 5669, Resolution::Unit::metre}));
  EXPECT_TRUE(says(file_of(raster, ImageFormat::png), "cLLI12345678") &&
              rewritten(raster, ImageFormat::png) == raster);
  EXPECT_FLOAT_EQ(rewritten(raster, ImageFormat::tiff).metadata.resolution->x, 56.69F);
  EXPECT_TRUE(says(warnings_of(with_chunk(plain, "tIME", "1234567")), "tIME"));
}

TEST(Jpeg, ThatLacksOnlyItsEndMarkerIsReadWithAWarning) {
  const std::string jpeg = jpeg_of(scene({24, 16}, 3));
  EXPECT_EQ(parse(jpeg.substr(0, jpeg.size() - 2)), parse(jpeg));
  EXPECT_TRUE(says(warnings_of(jpeg.substr(0, jpeg.size() - 2)), "marker"));
  EXPECT_TRUE(says(refusal(jpeg.substr(0, jpeg.size() - 12)), "truncated"));
}

TEST(Jpeg, InCmykBecomesRgbWithAWarning) {
  Image inks = Image::integers(8, 8, 4);
  for (std::size_t i = 0; i < inks.sample_count(); ++i)
    bytes_in(inks)[i] = std::array<std::uint8_t, 4>{255, 102, 0, 128}[i % 4];
  const Numbers rgb = numbers_in(jpeg_of(inks));
  EXPECT_EQ(Numbers(rgb.begin(), rgb.begin() + 3), (Numbers{128, 51, 0}));
  EXPECT_TRUE(says(warnings_of(jpeg_of(inks)), "CMYK"));
}

TEST(Bmp, IsReadInEveryCoding) {
  const std::string palette = "\3\2\1\0\6\5\4\0"s;
  EXPECT_EQ(numbers_in(bmp_of(1, 2, 24, 0, "", "\3\2\1\0\6\5\4\0"s)), (Numbers{4, 5, 6, 1, 2, 3}));
  EXPECT_EQ(numbers_in(bmp_of(1, 1, 16, 3, "\0\xF8\0\0\xE0\7\0\0\x1F\0\0\0"s, "\0\xFC\0\0"s)),
            (Numbers{255, 130, 0}));
  EXPECT_EQ(numbers_in(bmp_of(3, -1, 1, 0, palette, "\xA0\0\0\0"s)), (Numbers{1, 0, 1}));
  EXPECT_EQ(numbers_in(bmp_of(3, 2, 8, 1, palette, "\3\1\0\0\0\3\0\1\0\0\0\1"s)),
            (Numbers{0, 1, 0, 1, 1, 1}));
  EXPECT_EQ(numbers_in(bmp_of(3, 1, 4, 2, palette, "\3\x10\0\1"s)), (Numbers{1, 0, 1}));
  EXPECT_EQ(parse_as_stored(bmp_of(1, 1, 8, 0, palette, "\1\0\0\0"s)).metadata.palette[1],
            io::palette_colour(4, 5, 6));
  EXPECT_TRUE(says(warnings_of(bmp_of(1, 1, 8, 0, palette, "\2\0\0\0"s)), "indices up to 2"));
  EXPECT_TRUE(says(refusal(bmp_of(9000, 9000, 24, 0, "", "abcd")), "truncated"));
  EXPECT_TRUE(says(refusal(bmp_of(3, 2, 8, 1, palette, "\3\1\0\0"s)), "truncated"));
}

TEST(Gif, KeepsItsPaletteAndIsNeverCutToOneFrame) {
#ifndef STIPPLE_HAS_GIF
  GTEST_SKIP() << "this build has no giflib";
#endif
  const Raster raster = parse_as_stored(small_gif());
  EXPECT_EQ(numbers_of(raster), (Numbers{0, 1, 2, 3}));
  EXPECT_EQ(raster.metadata.palette[1], io::palette_colour(40, 50, 60));
  EXPECT_EQ(raster.metadata.palette[3][3], 0);
  EXPECT_TRUE(says(refusal(small_gif(2)), "animated"));
  EXPECT_TRUE(says(refusal(small_gif().substr(0, small_gif().size() - 4)), "truncated"));
}

TEST(WebP, IsReadOrRefusedAsTruncated) {
  Image image = scene({9, 7}, 4);
  for (std::uint8_t& sample : bytes_in(image)) sample |= 1U;  // WebP drops hidden colour.
  const std::string file = webp_of(image);
  if (file.empty()) GTEST_SKIP() << "this build has no libwebp";
  EXPECT_EQ(parse(file), image);
  EXPECT_TRUE(says(refusal(file.substr(0, file.size() - 9)), "truncated"));
}

TEST(OpenExr, KeepsSamplesChannelNamesAndAttributes) {
#ifndef STIPPLE_HAS_OPENEXR
  GTEST_SKIP() << "this build has no OpenEXR";
#endif
  Random random(2);
  for (const SampleType type : {SampleType::float16, SampleType::float32, SampleType::uint32}) {
    for (int i = 0; i < 6; ++i) {
      const Raster raster = awkward_raster(type, random);
      const Raster back = rewritten(raster, ImageFormat::exr);
      EXPECT_TRUE(back.layout == raster.layout && back.bytes == raster.bytes) << name_of(type);
    }
  }
  Raster depth = terrain({9, 40}, SampleType::float32);
  const std::string owner = "string\0us"s;
  depth.metadata.tags = {{std::string(io::kExrChannelsTag), {2, 'Z', 0}},
                         {"exr.owner", {owner.begin(), owner.end()}}};
  const std::string file = file_of(depth, ImageFormat::exr);
  EXPECT_TRUE(parse_as_stored(file) == depth);
  EXPECT_TRUE(says(refusal(file.substr(0, file.size() - 9)), "truncated"));
  EXPECT_TRUE(says(refusal(file, {.max_pixels = 100}), "above the limit"));
}

TEST(OpenExr, NoAttributeHidesAnotherBehindAWrongSize) {
#ifndef STIPPLE_HAS_OPENEXR
  GTEST_SKIP() << "this build has no OpenEXR";
#endif
  std::string file = file_of(terrain({5, 3}, SampleType::float32), ImageFormat::exr);
  const std::string hidden = "a\0b\0"s + word(0x7000'0000, 4, std::endian::little);
  file.insert(8, "x\0int\0"s + word(4 + hidden.size(), 4, std::endian::little) + "1234" + hidden);
  EXPECT_TRUE(says(refusal(file), "an attribute has the wrong size"));
}

}  // namespace
}  // namespace stipple::testing
