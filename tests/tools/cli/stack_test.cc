#include <algorithm>
#include <cmath>

#include "tests/support/nifti_files.h"
#include "tests/support/pictures.h"
#include "tests/support/rasters.h"
#include "tests/tools/cli/stack_program.h"

namespace stipple::testing {
namespace {

using Stacks = StackProgram;

// Of int16, with an extension.
std::string nifti_volume(const std::vector<std::int64_t>& dimensions, int first, int end,
                         double origin_y = 20) {
  return nifti_header_of({.dimensions = dimensions,
                          .datatype = 4,
                          .bits = 16,
                          .extension = "a secret",
                          .origin_y = origin_y}) +
         bytes_of_frames(depth_frames(first, end));
}

TEST_F(Stacks, AnArrayComesBackInEveryType) {
  for (const SampleType type : kSampleTypes) {
    const Raster other = raster_of({9, 7}, type, [](int x, int y) { return x * y; });
    save_stack("a.npy", {terrain({9, 7}, type), other, other});
    succeed(kEncode + "a.npy b.stip --max-error 0 && stipple decode b.stip --force");
    EXPECT_EQ(folder.read("b.npy"), folder.read("a.npy")) << name_of(type);
  }
}

TEST_F(Stacks, AFolderComesBackWithItsNames) {
  succeed("mkdir scan.1");
  for (const int number : {2, 10, 1})
    save("scan.1/f" + std::to_string(number) + ".png", to_image(depth_frame(number)));
  EXPECT_EQ(json(kEncode + "scan.1/").at("output"), "scan.1.stip");
  expect_failure(1, "stipple decode scan.1.stip", "scan.1/: already exists");
  succeed("mv scan.1 old && stipple decode scan.1.stip && diff -r old scan.1");
  expect_stack("scan.1", {depth_frame(1), depth_frame(2), depth_frame(10)});
  EXPECT_EQ(succeed("stipple decode scan.1.stip b/ --format pnm --frames 1: --quiet && ls b"),
            "f10.pnm\nf2.pnm\n");
  succeed("stipple decode scan.1.stip - --quiet > piped");
  EXPECT_EQ(load_stack("piped").size(), 3);
  succeed("cd old && " + kEncode + ". && cmp ../old.stip ../scan.1.stip");
}

TEST_F(Stacks, TiffPagesComeBack) {
  const Frames pages(3, to_raster(scene({20, 12}, 3)));
  save_stack("a.tif", pages);
  succeed(kEncode + "a.tif --max-error 0");
  EXPECT_EQ(json("stipple decode a.stip").at("output"), "a.tiff");
  expect_stack("a.tiff", pages);
}

TEST_F(Stacks, NiftiComesBackWithItsGeometry) {
  const std::string file = nifti_volume({24, 16, 3, 2}, 0, 6);
  folder.write("a.nii.gz", gzipped(file));
  succeed(kEncode + "a.nii.gz && mv a.stip b.stip && stipple decode b.stip");
  EXPECT_EQ(succeed("gzip -dc b.nii.gz"), file);
  succeed("stipple decode b.stip part --format nifti --frames 1:3");
  EXPECT_EQ(folder.read("part"), nifti_volume({24, 16, 2}, 1, 3, 23));
  expect_warning("stipple decode b.stip b.npy", "cannot hold the stack's NIfTI header");
}

TEST_F(Stacks, StripKeepsNiftisDimensionsAndScaling) {
  const std::string file = nifti_volume({24, 16, 3, 2}, 0, 6);
  folder.write("a.nii", file);
  succeed(kEncode + "a.nii --strip && stipple decode a.stip b.nii");
  const std::string bare = folder.read("b.nii");
  EXPECT_EQ(bare.substr(40, 16), file.substr(40, 16));
  EXPECT_EQ(bare.substr(112, 8), file.substr(112, 8));
  EXPECT_EQ(bare.substr(252, 92), std::string(92, '\0'));
  EXPECT_EQ(bare.substr(352), bytes_of_frames(depth_frames(0, 6)));
}

TEST_F(Stacks, PassThroughPipesAndBatches) {
  const std::string file = nifti_volume({24, 16, 8}, 0, 8);
  folder.write("a.nii", file);
  EXPECT_EQ(succeed("cat a.nii | " + kEncode + "- --quiet | stipple decode - --quiet"), file);
  save_stack("scan/", depth_frames(0, 2));
  succeed(kEncode + "a.nii scan/ in.npy --out-dir x && stipple decode x/*.stip --out-dir y");
  EXPECT_EQ(succeed("ls y"), "a.nii.gz\nin.npy\nscan\n");
}

TEST_F(Stacks, KeepTheirBounds) {
  for (const bool is_percent : {false, true}) {
    const Json report = json("stipple encode in.npy a.stip --no-data 0 --max-error " +
                             std::string(is_percent ? "1%" : "9"));
    succeed("stipple decode a.stip a.npy");
    const Frames frames = load_stack("a.npy");
    ASSERT_EQ(frames.size(), 8);
    double largest = 0;
    for (int number = 0; number < 8; ++number) {
      const std::vector<double> before = numbers_of(depth_frame(number));
      const std::vector<double> after = numbers_of(frames[number]);
      for (std::size_t i = 0; i < before.size(); ++i) {
        const double error = std::abs(after[i] - before[i]);
        ASSERT_LE(error, is_percent || before[i] == 0 ? before[i] / 100 : 9);
        largest = std::max(largest, error);
      }
    }
    EXPECT_GT(largest, 0);
    EXPECT_EQ(report.at("largest_error"), largest);
    EXPECT_EQ(report.at("no_data"), "0");
    EXPECT_EQ(report.at("frames"), 8);
  }
}

TEST_F(Stacks, MeetSizesAndQualities) {
  const auto encode = [&](const std::string& target) {
    Json report = json(kEncode + "in.npy a.stip " + target);
    EXPECT_EQ(report.at("bytes"), folder.read("a.stip").size());
    EXPECT_EQ(json("stipple decode a.stip a.npy").at("frames"), 8);
    return report;
  };
  EXPECT_LE(encode("--bytes 900").at("bytes"), 900);
  EXPECT_LE(encode("--bpp 2").at("bpp"), 2);
  EXPECT_GE(encode("--psnr 70").at("psnr"), 70);
  EXPECT_LT(encode("-q 20").at("bytes"), encode("-q 90").at("bytes"));
  expect_failure(1, kEncode + "in.npy --bytes 5", "in.npy: ");
}

TEST_F(Stacks, AreEncodedAgainFromTheirOwnFile) {
  succeed(kEncode + "in.npy && " + kEncode + "in.stip b.stip --key-interval 1");
  EXPECT_EQ(json("stipple info b.stip").at("key_frames"), 8);
  succeed("stipple decode b.stip");
  EXPECT_EQ(folder.read("b.npy"), folder.read("in.npy"));
  expect_failure(1, kEncode + "in.stip", "is also the input");
}

TEST_F(Stacks, GiveTheFramesThatAreAskedFor) {
  succeed(kEncode + "in.npy a.stip --key-interval 3");
  const auto expect_range = [&](const std::string& range, int first, int end) {
    succeed("stipple decode a.stip a.npy --frames " + range);
    expect_stack("a.npy", depth_frames(first, end));
  };
  expect_range("4:7", 4, 7);
  expect_range(":2", 0, 2);
  expect_range("7:", 7, 8);
  expect_range(":", 0, 8);
  succeed("stipple decode a.stip a.png --frames 5 && stipple decode a.stip a.npy --frames 5");
  for (const char* name : {"a.png", "a.npy"})
    EXPECT_EQ(load(name).samples, to_image(depth_frame(5)).samples);
  EXPECT_EQ(succeed("stipple decode a.stip --format png --frames 6: --quiet && ls a"),
            "0006.png\n0007.png\n");
  expect_failure(1, "stipple decode a.stip b.npy --frames 8", "only the frames 0 to 7");
  expect_failure(1, "stipple decode a.stip b.png", "cannot hold its 8 frames");
  expect_failure(2, "stipple decode a.stip b/ --format nifti", "cannot be NIfTI");
  for (const char* range : {"3:3", "x", "1:2:3", "=", "18446744073709551615"})
    expect_failure(2, std::string("stipple decode a.stip --frames ") + range, "--frames must be");
}

TEST_F(Stacks, ASingleImageIsFrameZero) {
  expect_warning(kEncode + "in.png --max-error 0 --key-interval 2", "no effect on a single image");
  succeed("stipple decode in.stip a.png --frames 0 --partial");
  EXPECT_EQ(load("a.png"), load("in.png"));
  expect_failure(1, "stipple decode in.stip b.png --frames 1", "only the frame 0");
  expect_failure(1, "stipple decode in.stip b.png --frames 0:2", "only the frame 0");
  succeed("stipple decode in.stip --format nifti");
  expect_stack("in.nii.gz", {to_raster(load("in.png"))});
}

TEST_F(Stacks, AreDescribedAndPreviewed) {
  succeed(kEncode + "in.npy --max-error 2 --no-data 0 --key-interval 4");
  const std::string table = succeed("stipple info in.stip");
  for (const char* row : {"8 frames of 24x16 grey, 16-bit\n", "Key frames      2\n", "Packets ",
                          "No data         0\n", "Largest error   2\n"})
    EXPECT_TRUE(mentions(table, row));
  EXPECT_EQ(json("stipple info in.stip --preview a.png").at("preview_frame"), 4);
  EXPECT_EQ(json("stipple info in.stip --preview b.png --frames 1").at("frames"), 8);
  EXPECT_NE(load("a.png"), load("b.png"));
  expect_failure(2, "stipple info in.stip --frames 1", "needs --preview");
  expect_failure(1, "stipple info in.stip --mask-out m.png", "needs a single image");
  expect_failure(1, "stipple compare in.stip in.stip", "in.stip: it is a stack");
  expect_failure(1, "stipple inpaint in.stip c.png --mask in.png", "in.stip: it is a stack");
}

TEST_F(Stacks, AFrameThatDiffersIsNamed) {
  save_stack("scan/", depth_frames(0, 3));
  succeed("cp in.png scan/0001b.png");
  expect_failure(1, kEncode + "scan", "scan/0001b.png: frame 2 is 32x24");
}

TEST_F(Stacks, NoOutputLandsAmongTheInputs) {
  save_stack("scan/", depth_frames(0, 2));
  succeed("mv scan/0001.png data && ln -s ../data scan/0001.png && ln -s scan/new link");
  for (const char* output : {"scan/a.stip", "data", "link"})
    expect_failure(1, kEncode + "scan " + output, "among the input's frames");
  EXPECT_EQ(shell(kEncode + "scan --out-dir scan").status, 1);
  save_stack("a.nii.gz", depth_frames(0, 2));
  save_stack("b.nii.gz", depth_frames(0, 2));
  expect_failure(2, kEncode + "*.nii.gz", "do not name it like an image");
}

}  // namespace
}  // namespace stipple::testing
