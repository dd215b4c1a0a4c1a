#include <tiff.h>

#include "format/container/file.h"
#include "tests/support/image_files.h"
#include "tests/support/pictures.h"
#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

// The few bytes of a flat grey image.
std::string stip_claiming(Size size) {
  ThreadPool pool(1);
  return std::string(io::text_of(write_code({.header = {.size = size}})));
}

using Limits = Program;

TEST_F(Limits, ASideOf65535Works) {
  for (const Size size : {Size{65535, 2}, Size{2, 65535}}) {
    save("long.png", scene(size));
    succeed(kEncode + "long.png a");
    EXPECT_GT(json("stipple compare long.png a").value("ssim", 0.0), 0.9);
  }
}

TEST_F(Limits, AHundredMegapixelsAreAllowedAndTheUserSetsTheRest) {
  folder.write("a", stip_claiming({12000, 9000}));
  EXPECT_EQ(json("stipple info a").at("width"), 12000);
  folder.write("b", stip_claiming({20000, 20000}));
  expect_failure(1, "stipple info b", "raise it with --max-pixels");
  succeed("stipple info b --max-pixels 400000000");
  folder.write("c", stip_claiming({kMaxSide + 1, 1}));
  expect_failure(1, "stipple info c", "no side may exceed 1048576");

  expect_failure(1, kEncode + "in.png --max-pixels 767", "--max-pixels");
  succeed(kEncode + "in.png --max-pixels 768");
  expect_failure(1, "stipple decode in.stip out.png --max-pixels 767", "--max-pixels");
}

class UnderAMemoryCap : public Program {
 protected:
  void SetUp() override {
#ifdef STIPPLE_SANITIZED
    GTEST_SKIP() << "a sanitizer cannot start under a memory cap";
#endif
  }

  static std::string capped(const std::string& line, int megabytes = 100) {
    return "ulimit -v " + std::to_string(megabytes * 1024) + "; " + line;
  }
};

TEST_F(UnderAMemoryCap, ASmallFileThatClaimsAHugeImageIsRefusedAsSuch) {
  std::string jpeg = jpeg_of(scene({8, 8}), JpegCoding::progressive);
  const std::string side = word(16000, 2);
  folder.write("bomb.jpg", jpeg.replace(jpeg.find("\xFF\xC2") + 5, 4, side + side));
  folder.write(
      "bomb.tif",
      tiff_of({tiff_page(16000, 16000, 4, {{TIFFTAG_COMPRESSION, {COMPRESSION_LZW}}})}, "abcd"));
  folder.write("bomb.pgm", "P5 16000 16000 255 abcd");
  const std::string header = word(16000, 4) + word(16000, 4) + "\x08\2" + word(0, 3);
  folder.write("bomb.png", with_chunk(folder.read("in.png"), "IHDR", header).erase(8, 25));
  for (const std::string name : {"bomb.jpg", "bomb.tif", "bomb.pgm", "bomb.png"})
    expect_failure(1, capped(kEncode + name), "the file is truncated");

  folder.write("bomb.stip", stip_claiming({900000, 900000}));
  expect_failure(1, capped("stipple decode bomb.stip a.png"), "above the limit");
}

TEST_F(UnderAMemoryCap, AChunkThatExpandsBeyondItIsNeverExpanded) {
  constexpr std::uint32_t kExpandedBytes = 60 << 20;
  const std::string packed = deflated(word(kExpandedBytes, 4) + std::string(kExpandedBytes, 'x'));
  const std::string content = "name" + word(0, 2) + packed;
  folder.write("text.png", with_chunk(folder.read("in.png"), "zTXt", content));
  succeed(capped(kEncode + "text.png --quiet --threads 1", 50));
  folder.write("profile.png", with_chunk(folder.read("in.png"), "iCCP", content));
  expect_failure(1, capped(kEncode + "profile.png", 50), "its colour profile is above the limit");
}

TEST_F(UnderAMemoryCap, ALargeImageIsAnError) {
  folder.write("large.pbm", "P4 12000 12000 " + std::string(12000 * 12000 / 8, '\0'));
  expect_failure(1, capped(kEncode + "large.pbm"), "large.pbm: out of memory");
  folder.write("flat.stip", stip_claiming({12000, 12000}));
  expect_failure(1, capped("stipple decode flat.stip"), "flat.stip: out of memory");
}

// As the cap rises, memory runs out at ever later steps, and in the other threads too.
TEST_F(UnderAMemoryCap, WhereverMemoryRunsOutItIsAnError) {
  constexpr int kMostMegabytes = 1000;
  save("a.tiff", scene({640, 480}, 3));
  int megabytes = 1;
  while (shell(capped("stipple --version", megabytes)).status != 0)
    ASSERT_LT(++megabytes, kMostMegabytes);
  const int least = megabytes + 1;
  for (const std::string& line :
       {kEncode + "a.tiff a --threads 2", std::string("stipple decode a a.png --threads 2")}) {
    for (megabytes = least;; megabytes += 1 + megabytes / 16) {
      const Outcome outcome = shell(capped(line, megabytes));
      if (outcome.status == 0) break;
      ASSERT_EQ(outcome.status, 1) << line << " in " << megabytes << " MB: " << outcome.err;
      ASSERT_TRUE(outcome.err.ends_with("out of memory\n")) << outcome.err;
      ASSERT_LT(megabytes, kMostMegabytes);
    }
    EXPECT_GT(megabytes, least) << line << " never ran out";
  }
}

}  // namespace
}  // namespace stipple::testing
