#include <tiff.h>

#include "tests/support/rasters.h"
#include "tests/tools/io/stack_fixture.h"
#include "tools/io/tags.h"
#include "tools/io/tiff_description.h"

namespace stipple::testing {
namespace {

using TiffStack = StackTest;

// One directory for a slice of 2x1 16-bit samples, big-endian.
std::string tiff_of_slices(const std::string& description, const std::string& data,
                           int compression = COMPRESSION_NONE) {
  const std::string text = description + std::string(2 - description.size() % 2, '\0');
  const auto start = static_cast<std::uint32_t>(8 + text.size());
  std::string file =
      tiff_of({tiff_page(2, 1, 4,
                         {{TIFFTAG_BITSPERSAMPLE, {16}},
                          {TIFFTAG_COMPRESSION, {static_cast<std::uint32_t>(compression)}},
                          {TIFFTAG_IMAGEDESCRIPTION, {0}},
                          {TIFFTAG_STRIPOFFSETS, {start}}})},
              text + data, std::endian::big);
  // tiff_of() knows only numbers.
  const std::string tag = word(TIFFTAG_IMAGEDESCRIPTION, 2);
  return file.replace(file.find(tag + word(TIFF_SHORT, 2)), 12,
                      tag + word(TIFF_ASCII, 2) + word(description.size() + 1, 4) + word(8, 4));
}

TEST_F(TiffStack, SkipsOverviewsAndNamesAPageThatDoesNotMatch) {
  const TiffTags first = tiff_page(2, 1, 2);
  const TiffTags second = tiff_page(2, 1, 2, {{TIFFTAG_STRIPOFFSETS, {10}}});
  const TiffTags overview = tiff_page(1, 1, 1, {{TIFFTAG_SUBFILETYPE, {FILETYPE_REDUCEDIMAGE}}});
  EXPECT_TRUE(frames_in(tiff_of({first, overview}, "abcd")).empty());
  EXPECT_EQ(warned(), "");
  EXPECT_EQ(bytes_of_frames(frames_in(tiff_of({first, overview, second, overview}, "abcd"))),
            "abcd");
  EXPECT_TRUE(mentions(warned(), "overviews"));
  EXPECT_TRUE(
      mentions(why_not(tiff_of({first, second, tiff_page(1, 2, 2)}, "abcd")), "frame 2 is 1x2"));
}

TEST_F(TiffStack, KeepsEachPagesMetadataAndMask) {
  Frames frames(3, terrain({5, 3}, SampleType::int16));
  frames[0].metadata.no_data = -9999;
  frames[1].metadata.mask.assign(15, 255);
  frames[1].metadata.mask[4] = 0;
  set_tag_text(frames[2], io::kTiffDescriptionTag, "the last");
  for (Raster& frame : frames) set_tag_text(frame, io::kTiffStackTag, "");
  write("out.tif", frames);
  EXPECT_TRUE(read("out.tif") == frames);
  EXPECT_EQ(warned(), "");
}

TEST_F(TiffStack, KeepsADescriptionOfAllPagesOnlyForAllPages) {
  Frames frames(3, make_raster({2, 1, 1}));
  for (Raster& frame : frames) set_tag_text(frame, io::kTiffStackTag, R"(3 {"shape": [3, 1, 2]})");
  write("out.tif", frames);
  EXPECT_TRUE(read("out.tif") == frames);
  write_part("out.tif", frames, 0, 2);
  EXPECT_FALSE(mentions(folder.read("out.tif"), "shape"));
  EXPECT_TRUE(mentions(warned(), "does not suit a part"));
}

TEST_F(TiffStack, FindsTheSlicesBehindOneDirectory) {
  const std::string description = "ImageJ=1.54\nimages=3\nslices=3\nspacing=0.5\n";
  const std::string file = tiff_of_slices(description, "abcdefghijkl");
  EXPECT_TRUE(mentions(refusal(file), "is a stack"));
  const Frames frames = frames_in(file);
  ASSERT_EQ(bytes_of_frames(frames), "badcfehgjilk");
  for (const Raster& frame : frames) EXPECT_EQ(tag_text(frame, io::kImageJTag), description);
  write("out.tif", frames);
  EXPECT_TRUE(read("out.tif") == frames);
  write_part("out.tif", frames, 1, 3);
  EXPECT_EQ(tag_text(read("out.tif").at(1), io::kImageJTag),
            "ImageJ=1.54\nimages=2\nslices=2\nspacing=0.5\n");
  EXPECT_EQ(parse_as_stored(file_of(frames[1], io::ImageFormat::tiff)).bytes, frames[1].bytes);

  const std::string truncated =
      tiff_of_slices(R"({"shape": [2, 1, 2], "truncated": true})", "abcdefgh");
  EXPECT_TRUE(mentions(refusal(truncated), "is a stack"));
  EXPECT_EQ(bytes_of_frames(frames_in(truncated)), "badcfehg");
  EXPECT_TRUE(frames_in(tiff_of_slices("ImageJ=1\nimages=1", "abcd")).empty());
  EXPECT_TRUE(
      mentions(why_not(tiff_of_slices("ImageJ=1\nimages=9000000000", "abcd")), "truncated"));
  EXPECT_TRUE(mentions(why_not(tiff_of_slices(description, "abcdefghijkl", COMPRESSION_LZW)),
                       "has only one"));
}

TEST(ImageJDescription, CountsAPart) {
  const auto part = [](int first, int count) {
    return io::imagej_description_of_part(
        "ImageJ=1\nimages=24\nchannels=2\nslices=3\nframes=4\nhyperstack=true\nzorigin=0.5", first,
        count);
  };
  EXPECT_EQ(part(6, 12),
            "ImageJ=1\nimages=12\nchannels=2\nslices=3\nframes=2\nhyperstack=true\nzorigin=0.5");
  EXPECT_EQ(part(8, 4), "ImageJ=1\nimages=4\nchannels=2\nslices=2\nhyperstack=true\nzorigin=-0.5");
  EXPECT_EQ(part(0, 2), "ImageJ=1\nimages=2\nchannels=2\nzorigin=0.5");
  EXPECT_EQ(part(1, 6), "ImageJ=1\nimages=6\nslices=6\nzorigin=0.5");
}

TEST_F(TiffStack, BecomesABigTiffIfItMayNeedTo) {
  const Raster frame = make_raster({1000, 1000, 1});
  for (const auto& [count, signature] : {std::pair(3900, "II*"), {4100, "II+"}}) {
    const auto writer = create("out.tif", frame, count);
    writer->write(frame);
    EXPECT_TRUE(folder.read(folder.names().at(0)).starts_with(signature));
  }
}

}  // namespace
}  // namespace stipple::testing
