#include "tests/cli/program.h"

namespace stipple::testing {
namespace {

using Words = std::vector<std::uint16_t>;

class InpaintCommand : public Program {
 protected:
  InpaintCommand() {
    folder.write("row.pgm", "P2 5 1 1000 0 7 7 7 800");
    folder.write("ends.pgm", "P2 5 1 255 1 0 0 0 255");
    folder.write("middle.pgm", "P2 5 1 255 0 9 9 9 0");
  }
};

TEST_F(InpaintCommand, FillsTheGapAtTheDepthOfTheInput) {
  const Image ramp{5, 1, 1, 1000, Words{0, 200, 400, 600, 800}};
  succeed("stipple inpaint row.pgm a.pgm --mask ends.pgm");
  EXPECT_EQ(load("a.pgm"), ramp);
  succeed("stipple inpaint row.pgm b.pgm --mask middle.pgm --invert-mask");
  EXPECT_EQ(load("b.pgm"), ramp);
}

TEST_F(InpaintCommand, NeverClampsFloats) {
  save("wide.pfm", {5, 1, 1, 1, std::vector<float>{-1, 0, 0, 0, 3}});
  succeed("stipple inpaint wide.pfm out.pfm --mask ends.pgm");
  const auto samples = std::get<std::vector<float>>(load("out.pfm").samples);
  for (int x = 0; x < 5; ++x) EXPECT_NEAR(samples.at(x), x - 1, 0.002);
}

TEST_F(InpaintCommand, PassesOnTheMode) {
  succeed("stipple inpaint row.pgm a.pgm --mask ends.pgm --mode homogeneous");
  succeed("stipple inpaint row.pgm b.pgm --mask ends.pgm --mode biharmonic");
  EXPECT_NE(load("a.pgm"), load("b.pgm"));
}

TEST_F(InpaintCommand, RefusesWhatCannotWork) {
  folder.write("empty.pgm", "P2 5 1 255 0 0 0 0 0");
  expect_failure(1, "stipple inpaint in.png out.png --mask ends.pgm", "in.png with ends.pgm: ");
  expect_failure(1, "stipple inpaint row.pgm out.png --mask empty.pgm", "empty.pgm: ");
  expect_failure(1, "stipple inpaint row.pgm ends.pgm --mask ends.pgm", "is also the input");
  expect_failure(2, "stipple inpaint row.pgm out.png", "--mask is missing");
  expect_failure(2, "stipple inpaint row.pgm out.jpg --mask ends.pgm", "out.jpg: cannot write");
  expect_failure(2, "stipple inpaint row.pgm out.png --mask ends.pgm --sigma 1", "needs --mode");
}

}  // namespace
}  // namespace stipple::testing
