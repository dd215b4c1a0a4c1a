#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

using FitCommand = Program;

constexpr const char* kParabola = "x;y\n-1;1\n-0,5;0,25\n0;0\n0,5;0,25\n1;1\n";

TEST_F(FitCommand, PrintsTheKnotsAsATableOrJson) {
  folder.write("a.csv", kParabola);
  EXPECT_EQ(succeed("stipple fit a.csv --knots 3 --method interpolate"),
            "Knot at x       Value\n"
            "-1              1\n"
            "0               0\n"
            "1               1\n"
            "L1 error        0.25\n"
            "MSE             0.025\n"
            "Largest error   0.25\n"
            "Fitted 5 samples with 3 knots by interpolate\n");
  EXPECT_EQ(succeed("stipple fit - --knots 3 --method interpolate --json <a.csv"),
            R"({"method":"interpolate","samples":5,"knots":[-1.0,0.0,1.0],"values":[1.0,0.0,1.0],)"
            R"("l1_error":0.25,"mse":0.025,"max_error":0.25})"
            "\n");
}

TEST_F(FitCommand, WritesThePlotAndTheSamples) {
  folder.write("a&b.csv", "day,v\nMon,1\nTue,4\nWed,1\n");
  succeed(
      "stipple fit 'a&b.csv' --columns 2 --knots 1 --operator biharmonic --border periodic --plot "
      "p.svg --out o.csv");
  EXPECT_EQ(succeed("cat o.csv"), "x,signal,fit\n0,1,2\n1,4,2\n2,1,2\n");
  EXPECT_EQ(succeed("grep -c -e '<circle' -e '>a&amp;b.csv<' -e 'omp, biharmonic, periodic' p.svg"),
            "3\n");
}

TEST_F(FitCommand, SaysWhatIsWrongAndWritesNothing) {
  folder.write("a.csv", kParabola);
  folder.write("wave.csv", "0\n1\n0\n1\n");
  folder.write("either.csv", "1,5\n2,25\n7,5\n");
  expect_failure(1, "stipple fit wave.csv --knots 3 --method hamideh --plot p.svg",
                 "use the method omp");
  expect_failure(1, "stipple fit a.csv --knots 6", "a.csv: 6 knots are too many for 5 samples");
  expect_failure(1, "stipple fit either.csv --knots 2", "either.csv: line 1: '1,5' may be");
  expect_failure(1, "stipple fit in.png --knots 2", "in.png: not a text file");
  expect_failure(2, "stipple fit a.csv", "--knots");
  expect_failure(2, "stipple fit a.csv --knots 0", "--knots");
  expect_failure(2, "stipple fit a.csv --knots 2 --columns 1,2,3", "one or two column numbers");
  expect_failure(2, "stipple fit a.csv --knots 2 --plot p.png", "SVG");
  expect_failure(2, "stipple fit a.csv --knots 2 --method hamideh --operator biharmonic", "omp");
}

}  // namespace
}  // namespace stipple::testing
