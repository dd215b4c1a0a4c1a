#include <algorithm>

#include "tests/support/masks.h"
#include "tests/tools/cli/program.h"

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

TEST_F(InpaintCommand, PassesOnEachMethodsParameters) {
  save("mask.pfm", image_of(random_mask({32, 24}, 0.5)));
  std::vector<Image> results;
  for (const std::string options :
       {"wavelet", "wavelet --variant e", "wavelet --levels 1", "wavelet --sigma 2",
        "wavelet --tau 0.2", "wavelet --alpha 9", "wavelet --noisy", "wavelet --variant B",
        "wavelet --variant B --threshold 4", "wavelet --variant B --diagonal-threshold 0", "spline",
        "spline --order 2", "tv", "tv --noisy", "tv --noisy --epsilon 9", "tv --tolerance 0.1",
        "tv --iterations 5"}) {
    succeed("stipple inpaint in.png out.pfm --mask mask.pfm --mode " + options);
    EXPECT_EQ(std::ranges::count(results, load("out.pfm")), 0) << options;
    results.push_back(load("out.pfm"));
  }
}

TEST_F(InpaintCommand, RefusesOptionsThatWouldHaveNoEffect) {
  const std::string inpaint = "stipple inpaint row.pgm out.png --mask ends.pgm ";
  expect_failure(2, inpaint + "--noisy", "--noisy needs --mode wavelet, spline or tv");
  expect_failure(2, inpaint + "--mode tv --order 3", "--order needs --mode spline");
  expect_failure(2, inpaint + "--mode tv --epsilon 3", "--epsilon needs --noisy");
  expect_failure(2, inpaint + "--mode wavelet --threshold 3", "needs --variant A, B or C");
  expect_failure(2, inpaint + "--mode wavelet --variant F", "A, B, C, D or E");
  expect_failure(2, inpaint + "--mode wavelet --sigma 17", "at most 16");
  expect_failure(2, inpaint + "--mode spline --order 6", "from 2 to 5");
}

TEST_F(InpaintCommand, TakesTheEedParametersThatTheLibraryTakes) {
  const std::string eed = "stipple inpaint row.pgm out.pgm --mask ends.pgm --mode eed ";
  succeed(eed + "--lambda 0.01 --sigma 0");
  succeed(eed + "--lambda 1e6 --sigma 100");
  expect_failure(2, eed + "--lambda 0.009", "--lambda must be a number from 0.01 to 1000000");
  expect_failure(2, eed + "--sigma 101", "--sigma must be a number from 0 to 100");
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
