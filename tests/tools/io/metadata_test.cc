#include <gtest/gtest.h>
#include <png.h>
#include <tiff.h>

#include "tests/support/image_files.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

using namespace std::string_literals;
using io::ImageFormat;

std::vector<std::uint8_t> byte_vector(const std::string& text) {
  return {text.begin(), text.end()};
}

std::string blank_png(int channels = 3) {
  return file_of(Image::integers(1, 1, channels), ImageFormat::png);
}

std::string with_iccp(const std::string& png, const std::string& profile) {
  return with_chunk(png, "iCCP", "name\0\0"s + deflated(profile));
}

// Each letter fills a block of 8x8, which JPEG keeps exactly.
Image letters(const std::string& text, int columns) {
  Image image = Image::integers(8 * columns, 8 * static_cast<int>(text.size()) / columns, 1);
  auto& samples = std::get<std::vector<std::uint8_t>>(image.samples);
  for (int i = 0; i < std::ssize(samples); ++i) {
    samples[i] = text[i / image.width / 8 * columns + i % image.width / 8];
  }
  return image;
}

TEST(Orientation, AllEightComeOutUprightAndAreAppliedOnce) {
  // How a camera stores the picture "abc" over "def", by where row 0 and column 0 belong.
  const std::array<std::string, 8> stored{"abcdef", "cbafed", "fedcba", "defabc",
                                          "adbecf", "cfbead", "fcebda", "daebfc"};
  const Image upright = letters("abcdef", 3);
  for (std::uint32_t number = 1; number <= 8; ++number) {
    SCOPED_TRACE(number);
    const Image image = letters(stored[number - 1], number <= 4 ? 3 : 2);
    const std::string data(io::text_of(std::get<std::vector<std::uint8_t>>(image.samples)));
    const TiffTags page =
        tiff_page(image.width, image.height, data.size(), {{TIFFTAG_ORIENTATION, {number}}});
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      const std::string exif = exif_of(number, order);
      for (const std::string& file : {with_segment(jpeg_of(image), 1, "Exif\0\0"s + exif),
                                      with_chunk(file_of(image, ImageFormat::png), "eXIf", exif),
                                      tiff_of({page}, data, order)}) {
        EXPECT_EQ(parse(file), upright);
        EXPECT_EQ(parse(file_of(parse(file), ImageFormat::png)), upright);
        EXPECT_EQ(warnings_of(file), "");
      }
    }
  }
}

TEST(Orientation, AQuarterTurnEachWayRestoresAWideColourImage) {
  const Image image = scene({70, 67}, 4, 65535);
  const Image turned = parse(with_chunk(file_of(image, ImageFormat::png), "eXIf", exif_of(6)));
  EXPECT_EQ(turned.width, 67);
  EXPECT_EQ(parse(with_chunk(file_of(turned, ImageFormat::png), "eXIf", exif_of(8))), image);
}

TEST(Orientation, NonsenseLeavesThePictureAlone) {
  const Image image = letters("ab", 2);
  const std::string png = file_of(image, ImageFormat::png);
  for (const std::uint32_t number : {0, 9})
    EXPECT_EQ(parse(with_chunk(png, "eXIf", exif_of(number))), image);
  const std::string cut = with_chunk(png, "eXIf", exif_of(6).substr(0, 20));
  EXPECT_EQ(parse(cut), image);
  EXPECT_EQ(warnings_of(cut), "its Exif data is damaged, so the picture may not be upright\n");
}

TEST(ImageMetadata, DroppedExifAndXmpAreWarnings) {
  const std::string exif = tiff_of({TiffTags{{TIFFTAG_GPSIFD, {8}}}}, "");
  const std::string jpeg =
      with_segment(jpeg_of(scene({8, 8})), 1, "http://ns.adobe.com/xap/1.0/\0<x/>"s);
  const std::string png = with_chunk(blank_png(), "iTXt", "XML:com.adobe.xmp\0\0\0\0\0<x/>"s);
  const TiffTags page =
      tiff_page(1, 1, 1, {{TIFFTAG_XMLPACKET, {'<', '>'}}, {TIFFTAG_EXIFIFD, {1 << 16}}});
  for (const std::string& file : {with_segment(jpeg, 1, "Exif\0\0"s + exif),
                                  with_chunk(png, "eXIf", exif), tiff_of({page}, "a")}) {
    EXPECT_EQ(warnings_of(file), "its Exif data is not kept\nits XMP data is not kept\n");
  }
  EXPECT_TRUE(
      warnings_of(with_segment(jpeg_of(scene({8, 8})), 2, "MPF\0"s)).starts_with("only its main"));
}

TEST(ImageMetadata, EachColourChunkSurvivesAndBringsNoOther) {
  std::string primaries;
  for (std::uint32_t value = 1; value <= 8; ++value) primaries += word(value, 4);
  const std::string profile = icc_profile("RGB ");
  for (const auto& [file, metadata] : std::vector<std::pair<std::string, Metadata>>{
           {with_chunk(blank_png(), "sRGB", "\2"), {.srgb = RenderingIntent::saturation}},
           {with_chunk(blank_png(), "gAMA", word(100000, 4)), {.gamma = 100000}},
           {with_chunk(blank_png(), "cHRM", primaries),
            {.chromaticities = Chromaticities{1, 2, 3, 4, 5, 6, 7, 8}}},
           {with_chunk(blank_png(), "cICP", "\x09\x10\0\1"s), {.cicp = Cicp{9, 16, 0, 1}}},
           {with_iccp(blank_png(), profile), {.icc_profile = byte_vector(profile)}},
           {with_iccp(with_chunk(blank_png(), "sRGB", "\1"), profile + '\0'),
            {.icc_profile = byte_vector(profile)}}}) {
    EXPECT_EQ(parse(file).metadata, metadata);
    EXPECT_EQ(parse(file_of(parse(file), ImageFormat::png)).metadata, metadata);
    EXPECT_EQ(warnings_of(file), "");
  }
  EXPECT_EQ(warnings_of(with_chunk(blank_png(), "sRGB", "\4")),
            "its sRGB chunk is invalid, and is dropped\n");
}

TEST(ImageMetadata, LibpngAcceptsWhatIsWritten) {
  Image image = Image::integers(1, 1, 3);
  image.metadata = {.icc_profile = byte_vector(icc_profile("RGB ", 400)),
                    .gamma = 50000,
                    .chromaticities = kSrgbChromaticities};
  const std::string file = file_of(image, ImageFormat::png);
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  EXPECT_TRUE(png_image_begin_read_from_memory(&png, file.data(), file.size()));
  EXPECT_EQ(png.warning_or_error, 0U) << png.message;
  png_image_free(&png);
}

TEST(ImageMetadata, AProfileInSeveralPartsPassesFromJpegToTiff) {
  const std::string profile = icc_profile("RGB ", 140000);
  std::string jpeg = with_profile(jpeg_of(scene({8, 8}, 3)), profile);
  EXPECT_EQ(parse(file_of(parse(jpeg), ImageFormat::tiff)).metadata.icc_profile,
            byte_vector(profile));
  jpeg[jpeg.find("ICC_PROFILE")] = 'X';
  EXPECT_EQ(warnings_of(jpeg), "its colour profile is damaged, and is dropped\n");
}

TEST(ImageMetadata, AnUnfitProfileIsAWarning) {
  const std::string on_grey = "an RGB colour profile on a grey image is dropped\n";
  const std::string damaged = "its colour profile is damaged, and is dropped\n";
  for (const auto& [file, warning] : std::vector<std::pair<std::string, std::string>>{
           {with_iccp(blank_png(2), icc_profile("RGB ")), on_grey},
           {with_profile(jpeg_of(scene({8, 8})), icc_profile("RGB ")), on_grey},
           {with_iccp(blank_png(), icc_profile("GRAY")),
            "a grey colour profile on an RGB image is dropped\n"},
           {with_iccp(blank_png(), icc_profile("RGB ").substr(0, 150)), damaged},
           {with_chunk(blank_png(), "iCCP", "name\0\0junk"s), damaged}}) {
    EXPECT_EQ(warnings_of(file), warning);
    EXPECT_TRUE(parse(file).metadata.empty());
  }
}

TEST(ImageMetadata, WritingWarnsOfWhatTheFormatLoses) {
  const auto lost = [](const Metadata& metadata, ImageFormat format) {
    Image image = Image::integers(1, 1, 1);
    image.metadata = metadata;
    io::Warnings warnings;
    (void)io::make_image_file(to_raster(image), format, &warnings);
    return warnings.size();
  };
  const Metadata profiled{.icc_profile = byte_vector(icc_profile("GRAY"))};
  EXPECT_EQ(lost(profiled, ImageFormat::pnm), 1U);
  EXPECT_EQ(lost(profiled, ImageFormat::tiff), 0U);
  EXPECT_EQ(lost({.gamma = 100000}, ImageFormat::tiff), 1U);
  EXPECT_EQ(lost({.gamma = 45454}, ImageFormat::pnm), 0U);
  EXPECT_EQ(lost({.icc_profile = byte_vector(icc_profile("RGB "))}, ImageFormat::png), 1U);
}

TEST(ImageMetadata, NoChunkExpandsWithoutEnd) {
  const std::string zeros(kMaxProfileBytes, '\0');
  const std::string honest = with_iccp(blank_png(), word(kMaxProfileBytes + 4, 4) + zeros);
  EXPECT_EQ(refusal(honest), "its colour profile is above the limit of 16777216 bytes");
  const std::string flood = zeros.substr(0, 1 << 20);
  EXPECT_EQ(warnings_of(with_iccp(blank_png(), icc_profile("RGB ") + flood)),
            "its colour profile is damaged, and is dropped\n");
  // Were text inflated, the fault at its end would be found.
  EXPECT_EQ(
      warnings_of(with_chunk(blank_png(), "zTXt", "key\0\0"s + deflated(flood).substr(0, 999))),
      "its comments are not kept\n");
}

}  // namespace
}  // namespace stipple::testing
