#include "tools/io/folder_stack.h"

#include "tests/support/pictures.h"
#include "tests/tools/io/stack_fixture.h"
#include "tools/io/tags.h"

namespace stipple::testing {
namespace {

using FolderStack = StackTest;

std::string names_of_frames(const Frames& frames) {
  std::string names;
  for (const Raster& frame : frames) names += tag_text(frame, io::kFrameNameTag) + " ";
  return names;
}

Frames frames_named(const std::vector<std::string>& names, SampleType type = SampleType::uint8) {
  Frames frames;
  for (const std::string& name : names)
    set_tag_text(frames.emplace_back(make_raster({2, 2, 1, type})), io::kFrameNameTag, name);
  return frames;
}

TEST(NaturalOrder, TakesDigitsForNumbers) {
  const std::vector<std::string> names{
      "",   "0",  "02",   "2",     "2a",  "10", "99999999999999999999999", "a", "a.1",
      "A2", "a2", "a2b3", "a2b10", "a10", "B"};
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (std::size_t j = 0; j < names.size(); ++j)
      EXPECT_EQ(io::is_naturally_before(names[i], names[j]), i < j) << names[i] << " " << names[j];
  }
}

TEST_F(FolderStack, TakesItsImagesInNaturalOrderAndGivesBackTheirNames) {
  io::make_folder(folder.path("in/folder.png"));
  EXPECT_TRUE(mentions(message_of([&] { return read("in"); }), "holds no images"));
  for (const std::string name : {"f10.pgm", "f2.PGM", "f1.pgm", ".f0.pgm", "notes.txt"})
    folder.write("in/" + name, "P5 2 1 255 " + name.substr(1, 2));
  const Frames frames = read("in");
  EXPECT_EQ(names_of_frames(frames), "f1.pgm f2.PGM f10.pgm ");
  EXPECT_EQ(bytes_of_frames(frames), "1.2.10");
  write("out/", frames);
  EXPECT_TRUE(read("out") == frames);
  EXPECT_EQ(warned(), "what is not named like an image is left out: folder.png and 1 more\n");
  write("out.npy", frames);
  EXPECT_TRUE(mentions(warned(), "file names"));
}

TEST_F(FolderStack, NamesAFrameThatDoesNotMatch) {
  folder.write("1.pgm", "P5 2 1 255 ab");
  for (const char* other :
       {"P5 1 2 255 ab", "P6 2 1 255 abcdef", "P5 2 1 65535 abcd", "P5 2 1 255 a"}) {
    folder.write("2.pgm", other);
    EXPECT_TRUE(message_of([&] { return read(""); }).starts_with(folder.path("2.pgm: ")));
  }
}

TEST_F(FolderStack, UsesOnlyPlainNamesAndEachOnce) {
  write("out/", frames_named({"0001.png", "../up.png", folder.path("top.png"), "..", "a\\b.png",
                              ".hidden.png", "run.sh", "0001.png", std::string("a\0.png", 6),
                              std::string(300, 'a') + ".png", ""}));
  EXPECT_EQ(folder.names(), std::vector<std::string>{"out"});
  EXPECT_EQ(names_of_frames(read("out")),
            "0001.png 0001_1.png 0002.png 0003.png 0004.png 0005.png 0006.png 0007.png 0008.png "
            "0009.png 0010.png ");
  EXPECT_TRUE(mentions(warned(), "gets a number"));
}

TEST_F(FolderStack, ChoosesAFormatThatHoldsTheType) {
  write("a/", frames_named({"1.jpg", "2.tiff"}));
  EXPECT_EQ(names_of_frames(read("a")), "1.png 2.tiff ");
  write("b/", frames_named({"1.png", "2.npy"}, SampleType::int16));
  EXPECT_EQ(names_of_frames(read("b")), "1.tif 2.npy ");
  write("c/", frames_named({"1.png", "2.pgm"}), {.frame_format = io::ImageFormat::pnm});
  EXPECT_EQ(names_of_frames(read("c")), "1.pnm 2.pgm ");
  write("d/", Frames(2, to_raster(scene({4, 3}, 3))), {.first_frame = 9999});
  EXPECT_EQ(names_of_frames(read("d")), "09999.png 10000.png ");
  EXPECT_EQ(warned(), "");
}

TEST_F(FolderStack, WarnsOfOlderImagesThatStay) {
  write("out/", frames_named({"1.png", "2.png"}));
  write("out/", frames_named({"2.png", "3.png"}));
  EXPECT_EQ(names_of_frames(read("out")), "1.png 2.png 3.png ");
  EXPECT_TRUE(mentions(warned(), "other images"));
}

}  // namespace
}  // namespace stipple::testing
