#include <csignal>

#include "tests/support/pictures.h"
#include "tests/tools/cli/program.h"

// `encode` and `decode` with --out-dir.

namespace stipple::testing {
namespace {

class Batches : public Program {
 protected:
  void SetUp() override {
    save("b.c.pgm", scene({20, 9}));
    save("-d.pfm", scene({9, 7}));
  }
};

TEST_F(Batches, GiveTheFilesThatSingleRunsGive) {
  const std::string said = succeed(kEncode + "--out-dir x/y --threads 3 in.png b.c.pgm -- -d.pfm");
  EXPECT_NE(said.find("Encoded b.c.pgm (20x9 grey, 8-bit) to x/y/b.c.stip"), std::string::npos);
  EXPECT_NE(said.find("Wrote 3 of 3 files"), std::string::npos);
  succeed(kEncode + "in.png && stipple decode in.stip single.png");
  EXPECT_EQ(folder.read("x/y/in.stip"), folder.read("in.stip"));

  EXPECT_EQ(succeed("stipple decode x/y/*.stip --out-dir z --quiet && LC_ALL=C ls -A z"),
            "-d.pfm\nb.c.png\nin.png\n");
  EXPECT_EQ(folder.read("z/in.png"), folder.read("single.png"));
  EXPECT_EQ(succeed("stipple decode in.stip --out-dir t --format tiff --quiet && ls t"),
            "in.tiff\n");
}

TEST_F(Batches, ABadFileStopsNoOtherAndShowsInTheStatus) {
  folder.write("bad.png", folder.read("in.png").substr(0, 99));
  const Outcome outcome =
      shell(kEncode + "bad.png in.png none b.c.pgm --out-dir x --threads 1 --json");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.err,
            "stipple: bad.png: damaged PNG: the file is truncated\n"
            "stipple: none: cannot read: no such file or directory\n");
  const Json report = Json::parse(outcome.out);
  EXPECT_EQ(report.at("failed"), 2);
  EXPECT_TRUE(report.at("files").at(0).contains("error"));
  EXPECT_EQ(report.at("files").at(3).at("bytes"), folder.read("x/b.c.stip").size());
  EXPECT_EQ(succeed("ls -A x"), "b.c.stip\nin.stip\n");
}

TEST_F(Batches, ReplaceNothingUnasked) {
  succeed("mkdir x");
  folder.write("x/in.stip", "old");
  expect_failure(1, kEncode + "in.png --out-dir x --quiet", "x/in.stip: already exists");
  EXPECT_EQ(folder.read("x/in.stip"), "old");

  // Even with --force, no output replaces another, or an input.
  save("in.pgm", scene({5, 5}));
  expect_failure(1, kEncode + "in.png in.pgm --out-dir x --force --quiet",
                 "in.pgm: its output would be named like that of in.png");
  EXPECT_EQ(json("stipple info x/in.stip").at("width"), 32);
  const std::string original = folder.read("in.png");
  EXPECT_EQ(shell("stipple decode x/in.stip in.png --out-dir . --force").status, 1);
  EXPECT_EQ(folder.read("in.png"), original);
}

TEST_F(Batches, NeedAFolderAndNamedFiles) {
  expect_failure(2, kEncode + "in.png b.c.pgm in.png", "several inputs need --out-dir");
  expect_failure(2, "stipple decode a.stip b.stip --format png", "several inputs need --out-dir");
  expect_failure(2, kEncode + "in.png - --out-dir x", "not standard input");
  expect_failure(2, kEncode + "in.png b.c.pgm --fast --out-dir x", "unknown option '--fast'");
  expect_failure(1, kEncode + "in.png --out-dir b.c.pgm", "b.c.pgm: cannot make this folder");
}

TEST_F(Batches, CtrlCEndsOneThatWaitsForItsInput) {
  std::signal(SIGINT, SIG_DFL);
  // The shell opens the FIFO once the program has, and keeps it open while the program lives.
  const Outcome outcome = shell(
      "mkfifo slow; sh -c '{ exec 3>slow; kill -INT $$; while kill -0 $$; do sleep 0.1; done; } & "
      "exec stipple encode slow in.png --out-dir x --threads 1'; echo $?; ls -A x");
  EXPECT_EQ(outcome.out, std::to_string(128 + SIGINT) + "\n");
}

}  // namespace
}  // namespace stipple::testing
