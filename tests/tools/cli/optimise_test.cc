#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

using OptimiseCommand = Program;

TEST_F(OptimiseCommand, WritesFilesFromWhichInpaintRebuildsWhatItReported) {
  for (const std::string mode : {"homogeneous", "biharmonic", "eed"}) {
    const auto report = nlohmann::json::parse(
        succeed("stipple optimise in.png --density 0.05 --exchanges 40 --json --mask-out m.png "
                "--values-out v.pfm --out u.pfm --mode " +
                mode));
    EXPECT_EQ(report["points"], 38);
    EXPECT_EQ(report["exchanges"], 40);
    succeed("stipple inpaint v.pfm again.pfm --mask m.png --mode " + mode);
    EXPECT_EQ(load("again.pfm"), load("u.pfm"));
    const auto measured = json("stipple compare in.png again.pfm");
    EXPECT_NEAR(measured["mse"], report["mse"], 0.01);
  }
}

TEST_F(OptimiseCommand, WritesTheValuesOfAnImageWithAlphaAsTiff) {
  save("alpha.png", Image::integers(12, 10, 2));
  succeed("stipple optimise alpha.png --select grid --values-out v.tif");
  EXPECT_TRUE(load("v.tif").is_float());
  EXPECT_EQ(load("v.tif").channels, 2);
}

TEST_F(OptimiseCommand, KeepsANamedMaskUnlessAskedToExchange) {
  succeed("stipple optimise in.png --select grid --mask-out grid.png");
  const std::string said = succeed("stipple optimise in.png --mask grid.png --mask-out same.png");
  EXPECT_TRUE(said.starts_with("Points          30 (3.91 %)\n")) << said;
  EXPECT_EQ(load("same.png"), load("grid.png"));
}

TEST_F(OptimiseCommand, RefusesWhatMakesNoSense) {
  save("small.png", Image::integers(3, 2, 1));
  save("empty.png", Image::integers(32, 24, 1));
  expect_failure(1, "stipple optimise in.png --mask small.png", "the mask is 3x2");
  expect_failure(1, "stipple optimise in.png --mask empty.png", "the mask is empty");
  expect_failure(2, "stipple optimise in.png --density 0", "--density");
  expect_failure(2, "stipple optimise in.png --density 1.5", "--density");
  expect_failure(2, "stipple optimise in.png --values-out v.png", "needs a .pfm or .tif file");
  expect_failure(2, "stipple optimise in.png --exponent 2", "needs --select analytic");
  expect_failure(2, "stipple optimise in.png --lambda 2", "needs --mode eed");
  expect_failure(2, "stipple optimise in.png --mode eed --lambda 0.009", "from 0.01");
  expect_failure(2, "stipple optimise in.png --mode eed --sigma 101", "to 100");
  expect_failure(2, "stipple optimise in.png --mask in.png --select grid", "--mask");
}

}  // namespace
}  // namespace stipple::testing
