#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

using CompareCommand = Program;

TEST_F(CompareCommand, PrintsATableOrJson) {
  folder.write("a", "P2 2 1 255 100 100");
  folder.write("b", "P2 2 1 255 103 104");
  EXPECT_EQ(succeed("stipple compare a b --quiet"),
            "PSNR            37.16 dB\n"
            "MSE             12.5\n"
            "SSIM            0.9952\n"
            "MS-SSIM         0.9952\n"
            "Largest error   4\n");
  EXPECT_EQ(succeed("stipple compare a - --json <a"),
            R"({"psnr":null,"mse":0.0,"ssim":1.0,"ms_ssim":1.0,"max_error":0.0,"exact":true})"
            "\n");
}

TEST_F(CompareCommand, NamesTheFileAtFault) {
  folder.write("text.png", "hello");
  folder.write("dot.pgm", "P2 1 1 255 0");
  expect_failure(1, "stipple compare in.png none.png", "none.png: cannot read: no such file");
  expect_failure(1, "stipple compare . in.png", ".: cannot read: is a directory");
  expect_failure(1, "stipple compare in.png text.png", "text.png: not a PNG");
  expect_failure(1, "head -c 99 in.png | stipple compare - in.png", "standard input: damaged PNG");
  expect_failure(1, "stipple compare in.png dot.pgm", "cannot compare 32x24 RGB to 1x1 grey");
  expect_failure(1, "stipple compare in.png in.png --max-pixels 767", "in.png: the image is 32x24");
}

TEST_F(CompareCommand, KeepsAStrangeNameOnOneLine) {
  expect_failure(1, "stipple compare in.png 'a\n\x1B[2Jb'", R"(a\x0A\x1B[2Jb: cannot read)");
}

TEST_F(CompareCommand, FailsWhenItCannotPrint) {
  expect_failure(1, "stipple compare in.png in.png >&-", "standard output: cannot write");
}

}  // namespace
}  // namespace stipple::testing
