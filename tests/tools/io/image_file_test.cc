#include "tools/io/image_file.h"

#include <gtest/gtest.h>
#include <png.h>
#include <zlib.h>

#include <filesystem>
#include <numeric>

#include "tests/support/corpus.h"
#include "tests/support/image_files.h"
#include "tests/support/pictures.h"
#include "tests/support/scratch_folder.h"
#include "tools/io/bytes.h"

namespace stipple::io {
namespace {

using namespace std::string_literals;
using Bytes8 = std::vector<std::uint8_t>;
using Words = std::vector<std::uint16_t>;
using Floats = std::vector<float>;

using testing::parse;
using testing::refusal;

std::string written(const Image& image, ImageFormat format, const WriteOptions& options = {}) {
  const testing::ScratchFolder folder;
  write_image(folder.path("image"), to_raster(image), format, options);
  return folder.read("image");
}

TEST(ImageFile, IntegersSurvivePngAndPnm) {
  for (const ImageFormat format : {ImageFormat::png, ImageFormat::pnm}) {
    for (int channels = 1; channels <= 4; ++channels) {
      for (const int max_value : {255, 65535}) {
        const Image image = testing::scene({13, 7}, channels, max_value);
        EXPECT_EQ(parse(written(image, format)), image) << channels << " x " << max_value;
      }
    }
    for (const int max_value : {1, 3, 15}) {
      const Image image = testing::scene({13, 7}, 1, max_value);
      EXPECT_EQ(parse(written(image, format)), image) << max_value;
    }
  }
}

TEST(ImageFile, AnOddMaxValueIsKeptByPnmAndStretchedByPng) {
  const Image image{3, 1, 1, 1023, Words{0, 341, 1023}};
  EXPECT_EQ(parse(written(image, ImageFormat::pnm)), image);
  EXPECT_EQ(parse(written(image, ImageFormat::png)),
            (Image{3, 1, 1, 65535, Words{0, 21845, 65535}}));
}

TEST(ImageFile, FloatsAreKeptByPfmAndRoundedByTheOthers) {
  const Image image{1, 2, 3, 1, Floats{-0.5F, 0.25F, 7, 1, 0.499F, 0}};
  EXPECT_EQ(parse(written(image, ImageFormat::pfm)), image);
  EXPECT_EQ(parse(written(image, ImageFormat::png)),
            (Image{1, 2, 3, 255, Bytes8{0, 64, 255, 255, 127, 0}}));
  EXPECT_EQ(parse(written(image, ImageFormat::pnm, {.rounded_max_value = 1000})),
            (Image{1, 2, 3, 1000, Words{0, 250, 1000, 1000, 499, 0}}));
  EXPECT_EQ(parse(written({2, 1, 1, 255, Bytes8{51, 255}}, ImageFormat::pfm)),
            (Image{2, 1, 1, 1, Floats{0.2F, 1}}));
  EXPECT_THROW(written(Image::floats(2, 2, 4), ImageFormat::pfm), Error);
}

TEST(ImageFile, WarnsOfSamplesThatItMustChange) {
  const auto warnings_for = [](const Image& image, ImageFormat format) {
    Warnings warnings;
    (void)make_image_file(to_raster(image), format, &warnings);
    return testing::joined(warnings);
  };
  const Image ten_bits = Image::integers(1, 1, 1, 1023);
  EXPECT_TRUE(warnings_for(ten_bits, ImageFormat::tiff).starts_with("samples are stretched"));
  EXPECT_EQ(warnings_for(ten_bits, ImageFormat::pnm), "");
  EXPECT_EQ(warnings_for(Image::integers(1, 1, 1, 1), ImageFormat::tiff), "");
  EXPECT_TRUE(warnings_for(Image::floats(1, 1, 1), ImageFormat::png).starts_with("float samples"));
  EXPECT_EQ(warnings_for(Image::floats(1, 1, 1), ImageFormat::tiff), "");
}

TEST(ImageFile, ThinAndTinyImagesSurvive) {
  for (const Size size : {Size{1, 1}, {1, 64}, {64, 1}, {1658, 7}, {5, 3}, {65535, 1}}) {
    Image image = Image::integers(size.width, size.height, 1);
    std::iota(testing::bytes_in(image).begin(), testing::bytes_in(image).end(), 0);
    for (const ImageFormat format : {ImageFormat::png, ImageFormat::pnm, ImageFormat::tiff}) {
      EXPECT_EQ(parse(testing::file_of(image, format)), image) << size.width;
    }
  }
}

TEST(ImageFile, ReadsEveryKindOfNetpbm) {
  const Image bitmap{3, 2, 1, 1, Bytes8{0, 1, 0, 1, 1, 0}};
  EXPECT_EQ(parse("P1 3 2\n101 # row\n0 0 1"), bitmap);
  EXPECT_EQ(parse("P4 3 2\n\xA0\x20"), bitmap);
  EXPECT_EQ(parse("P2#a\r\n2#b\n1\n300\n7 300"), (Image{2, 1, 1, 300, Words{7, 300}}));
  EXPECT_EQ(parse("P3 1 1 9 1 2 3\n"), (Image{1, 1, 3, 9, Bytes8{1, 2, 3}}));
  EXPECT_EQ(parse("P5 2 1 255\n\n#"), (Image{2, 1, 1, 255, Bytes8{'\n', '#'}}));
  EXPECT_EQ(parse("P6 1 1 65535#c\n\1\2\3\4\5\6"), (Image{1, 1, 3, 65535, Words{258, 772, 1286}}));
  EXPECT_EQ(parse("P7\n#c\nHEIGHT 1\nWIDTH 1\nMAXVAL 99\nDEPTH 2\nTUPLTYPE A B\nENDHDR\n\1\2"),
            (Image{1, 1, 2, 99, Bytes8{1, 2}, {.has_data_bands = true}}));
  EXPECT_EQ(parse("P5\r\n2 1\r\n255\r\nab"), (Image{2, 1, 1, 255, Bytes8{'a', 'b'}}));
  EXPECT_EQ(parse("P5 2 1 255\r\nb"), (Image{2, 1, 1, 255, Bytes8{'\n', 'b'}}));
  const Image floats{1, 2, 1, 1, Floats{-2, 1}};
  EXPECT_EQ(parse("Pf\n1 2\n1.0\n\x3F\x80\0\0\xC0\0\0\0"s), floats);
  EXPECT_EQ(parse("Pf\n1 2\n-1.0\n\0\0\x80\x3F\0\0\0\xC0"s), floats);
}

TEST(ImageFile, SaysWhatIsWrong) {
  EXPECT_EQ(refusal(""), "the file is empty");
  EXPECT_EQ(refusal("Plain text"),
            "not a PNG, JPEG, TIFF, PNM, PFM, NumPy, OpenEXR, WebP, GIF or BMP image");
  EXPECT_TRUE(refusal("qoif").starts_with("QOI files are not supported; convert it"));
  EXPECT_TRUE(refusal("1234ftypavis").starts_with("AVIF files"));
  EXPECT_TRUE(refusal("1234ftypisom").starts_with("Video files"));
  EXPECT_TRUE(refusal("II*\0\x10\0\0\0CR\2\0"s).starts_with("Camera raw files"));
  EXPECT_TRUE(refusal("P5 1 1 255 aP5 1 1 255 b").starts_with("a file of several images"));
  EXPECT_TRUE(refusal("P2 1 1 255 7\n#\nP2 1 1 255 8").starts_with("a file of several images"));
  EXPECT_TRUE(refusal("P7 DEPTH 4 TUPLTYPE CMYK\n").starts_with("CMYK PAM files"));
  EXPECT_EQ(refusal("P5 -1 1 255 "), "damaged PNM: the width is not a valid number");
  EXPECT_EQ(refusal("P5 0 1 255 "), "the image is empty");
  EXPECT_EQ(refusal("P5 1 1 65536 ab"), "damaged PNM: the maxval is not 1 to 65535");
  EXPECT_EQ(refusal("P5 1 1 9 a"), "damaged PNM: a sample is above the maxval");
  EXPECT_EQ(refusal("P2 1 1 255 256"), "damaged PNM: a sample is above the maxval");
  EXPECT_EQ(refusal("Pf 1 1 0 abcd"), "damaged PFM: the scale gives no byte order");
  EXPECT_EQ(refusal("P7 WIDTH 1 HEIGHT 1 DEPTH 5 MAXVAL 9 ENDHDR\n"),
            "a PAM image must have 1 to 4 channels");
}

TEST(ImageFile, RefusesEveryTruncation) {
  for (const ImageFormat format :
       {ImageFormat::png, ImageFormat::pnm, ImageFormat::pfm, ImageFormat::tiff}) {
    const std::string file = written(testing::scene({3, 2}, 3, 65535), format);
    for (std::size_t size = 0; size < file.size(); ++size) {
      EXPECT_THROW(parse(file.substr(0, size)), Error) << size;
    }
  }
}

std::string png_claiming(png_uint_32 side) {
  Bytes8 file = make_image_file(to_raster(Image::integers(1, 1, 4, 65535)), ImageFormat::png);
  png_byte* const chunk = &file[12];  // IHDR: type, width, height, five more bytes, checksum.
  png_save_uint_32(chunk + 4, side);
  png_save_uint_32(chunk + 8, side);
  png_save_uint_32(chunk + 17, static_cast<png_uint_32>(crc32(0, chunk, 17)));
  return std::string(text_of(file));
}

TEST(ImageFile, RefusesAHugeClaimBeforeAllocating) {
  EXPECT_TRUE(refusal(png_claiming(900000)).ends_with("max_pixels"));
  EXPECT_TRUE(refusal("P6 900000 900000 255 ").ends_with("max_pixels"));
  const Runtime unlimited{.max_pixels = ~std::uint64_t{0}};
  EXPECT_EQ(refusal(png_claiming(900000), unlimited), "damaged PNG: the file is truncated");
  EXPECT_EQ(refusal("P6 900000 900000 255 ", unlimited), "damaged PNM: the file is truncated");
}

TEST(ImageFile, ExpandsAPaletteWithTransparency) {
  const Bytes8 palette{10, 20, 30, 0, 40, 50, 60, 255};
  const Bytes8 indices{1, 0};
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = 2;
  png.height = 1;
  png.format = PNG_FORMAT_RGBA_COLORMAP;
  png.colormap_entries = 2;
  std::string file(1000, '\0');
  std::size_t size = file.size();
  ASSERT_TRUE(
      png_image_write_to_memory(&png, file.data(), &size, 0, indices.data(), 0, palette.data()));
  const Metadata declared{.srgb = RenderingIntent::perceptual};  // libpng adds it.
  EXPECT_EQ(parse(file), (Image{2, 1, 4, 255, Bytes8{40, 50, 60, 255, 10, 20, 30, 0}, declared}));
}

TEST(ImageFile, KnowsExtensionsInEitherCase) {
  EXPECT_EQ(format_from_extension("a.b/C.PNG"), ImageFormat::png);
  EXPECT_EQ(format_from_extension("a.ppm"), ImageFormat::pnm);
  EXPECT_EQ(format_from_extension("a.pfm"), ImageFormat::pfm);
  EXPECT_EQ(format_from_extension("a.Tif"), ImageFormat::tiff);
  EXPECT_EQ(format_from_extension("a.png/b"), std::nullopt);
  EXPECT_TRUE(is_named_like_an_image("a.JPG"));
  EXPECT_FALSE(is_named_like_an_image("a.stip"));
}

TEST(ImageFile, ReadsPngSuite) {
  SKIP_WITHOUT_CORPUS();
  int interlaced = 0;
  for (const auto& entry : std::filesystem::directory_iterator(testing::corpus_path("pngsuite"))) {
    const std::string name = entry.path().filename();
    if (!name.ends_with(".png")) continue;
    SCOPED_TRACE(name);
    if (name.starts_with('x')) {
      EXPECT_THROW((void)read_image(entry.path()), Error);
      continue;
    }
    const Image image = read_image(entry.path());
    EXPECT_EQ(parse(testing::file_of(image, ImageFormat::png)), image);
    if (name.starts_with("basi")) {
      EXPECT_EQ(image, testing::corpus_image("pngsuite/basn" + name.substr(4)));
      ++interlaced;
    }
  }
  EXPECT_EQ(interlaced, 15);
}

}  // namespace
}  // namespace stipple::io
