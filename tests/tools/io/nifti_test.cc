#include "tests/support/nifti_files.h"
#include "tests/support/rasters.h"
#include "tests/tools/io/stack_fixture.h"
#include "tools/io/tags.h"

namespace stipple::testing {
namespace {

using Nifti = StackTest;

TEST_F(Nifti, ComesBackByteForByte) {
  for (const int version : {1, 2}) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      const std::string header =
          nifti_header_of({{2, 1, 2, 1, 2}, 4, 16, version, order, "a remark"});
      std::string file = header;
      for (int i = 0; i < 8; ++i) file += word(300 * i - 1, 2, order);
      for (const std::string& stored :
           {file, gzipped(file), gzipped(file.substr(0, 99)) + gzipped(file.substr(99))}) {
        const Frames frames = frames_in(stored);
        ASSERT_EQ(frames.size(), 4);
        EXPECT_EQ(numbers_of(frames[3]), (std::vector<double>{1799, 2099}));
        EXPECT_EQ(tag_text(frames[3], io::kNiftiTag), header);
        write("out.nii", frames);
        EXPECT_EQ(folder.read("out.nii"), file);
      }
    }
  }
  EXPECT_EQ(warned(), "");
}

TEST_F(Nifti, HoldsOneSliceColoursAndWideIntegers) {
  for (const std::string& file :
       {nifti_header_of({{2, 2}}) + "abcd", nifti_header_of({{1, 1, 1}, 128, 24}) + "abc",
        nifti_header_of({{1}, 2304, 32}) + "abcd",
        nifti_header_of({{1, 1, 1}, 1024, 64}) + std::string(8, -1)}) {
    const Frames frames = frames_in(file);
    ASSERT_EQ(frames.size(), 1);
    write("out.nii", frames);
    EXPECT_EQ(folder.read("out.nii"), file);
  }
  EXPECT_TRUE(mentions(message_of([&] {
                         write("out.nii", {make_raster({1, 1, 2})});
                       }),
                       "one channel"));
}

TEST_F(Nifti, GivesAPartItsDimensionsAndOrigin) {
  for (const int version : {1, 2}) {
    const Frames frames = frames_in(
        nifti_header_of({.dimensions = {1, 1, 3, 4}, .version = version}) + "abcdefghijkl");
    const auto expect_part = [&](int first, int end, const std::vector<std::int64_t>& dimensions,
                                 double y, double time) {
      write_part("out.nii", frames, first, end);
      EXPECT_EQ(
          folder.read("out.nii"),
          nifti_header_of(
              {.dimensions = dimensions, .version = version, .origin_y = y, .start_time = time}) +
              bytes_of_frames(frames).substr(first, end - first));
    };
    warnings.clear();
    expect_part(1, 3, {1, 1, 2}, 23, 0);
    expect_part(8, 9, {1, 1, 1}, 26, 4);
    expect_part(3, 9, {1, 1, 3, 2}, 20, 2);
    EXPECT_EQ(warned(), "");
    expect_part(2, 7, {1, 1, 5}, 26, 0);
    EXPECT_TRUE(mentions(warned(), "not whole volumes"));
  }
}

TEST_F(Nifti, BecomesVersionTwoForALongSide) {
  write("out.nii", {make_raster({40000, 1, 1})});
  EXPECT_EQ(folder.read("out.nii").substr(4, 3), "n+2");
  EXPECT_EQ(read("out.nii").at(0).layout.width, 40000);
}

TEST_F(Nifti, WarnsWhereItsHeaderIsLostAndRefusesABrokenOne) {
  Frames frames = frames_in(nifti_header_of({{1, 1, 2}}) + "ab");
  write("out.tif", frames);
  EXPECT_TRUE(mentions(warned(), "NIfTI header"));
  for (const std::size_t size : {400, 348, 347, 0}) {
    frames[0].metadata.tags.back().value.resize(size);
    EXPECT_THROW(write("out.nii", frames), Error);
  }
}

TEST_F(Nifti, NamesWhatItCannotRead) {
  const std::string good = nifti_header_of({{1, 1, 2}}) + "ab";
  const auto changed = [&](std::size_t at, const std::string& bytes) {
    return why_not(std::string(good).replace(at, bytes.size(), bytes));
  };
  EXPECT_TRUE(mentions(changed(344, "ni1"), "pairs"));
  EXPECT_TRUE(mentions(changed(40, "\x08"), "1 to 7 dimensions"));
  EXPECT_TRUE(mentions(changed(44, "\xFF\xFF"), "empty"));
  EXPECT_TRUE(mentions(changed(70, " "), "datatype 32"));
  EXPECT_TRUE(mentions(changed(108, "\xFF\xFF\xFF\x7F"), "not a number"));
  EXPECT_TRUE(mentions(changed(108, "\xFF\xFF\xFF\x4F"), "above the limit"));
  EXPECT_EQ(changed(108, std::string(4, 0)), "accepted");
}

TEST_F(Nifti, RefusesASmallFileThatClaimsOrExpandsTooMuch) {
  for (const std::string& header :
       {nifti_header_of({{9000, 9000, 9000}}),
        nifti_header_of({.dimensions = {1, 1, INT64_MAX, INT64_MAX}, .version = 2})}) {
    EXPECT_TRUE(mentions(why_not(header), "truncated"));
    EXPECT_TRUE(mentions(why_not(gzipped(header)), "truncated"));
  }
  const std::string zeros(1 << 21, 0);
  EXPECT_TRUE(
      mentions(why_not(gzipped(nifti_header_of({{1, 1, 2}}) + zeros)), "expands far beyond"));
  EXPECT_TRUE(mentions(
      why_not(nifti_header_of({.dimensions = {1, 1, 1000, 1000}, .extension = zeros.substr(8)}) +
              zeros),
      "too long"));
  EXPECT_EQ(frames_in(gzipped(nifti_header_of({{1, 1, 2}}) + "abc")).size(), 2);
  EXPECT_TRUE(mentions(warned(), "other bytes follow"));
}

TEST_F(Nifti, TestsTheCheckValueOfGzip) {
  std::string file = gzipped(nifti_header_of({{30, 30, 2}}) + std::string(1800, 'a'));
  file[file.size() - 6] ^= 1;
  EXPECT_TRUE(mentions(why_not(file), "damaged gzip"));
}

}  // namespace
}  // namespace stipple::testing
