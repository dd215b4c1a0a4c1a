#include <csignal>

#include "tests/support/pictures.h"
#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

// The only peer on its PATH is a stand-in for JPEG, which stipple plays: quality Q gives 4 Q bytes.
class BenchCommand : public Program {
 protected:
  void SetUp() override {
    succeed("mkdir images bin");
    save("images/a.png", scene({32, 24}));
    install("cjpeg", R"sh([ "$1" = -version ] && echo 'stand-in v1.2.3 (today)' && exit
                    exec stipple encode --effort 1 --bytes $((4 * $3 + 8)) "$8" - >"$7")sh");
    install("djpeg", R"(exec stipple decode "$3" "$2")");
  }

  void install(const std::string& name, const std::string& script) const {
    folder.write("bin/" + name, "#!/bin/sh\n" + script + "\n");
    succeed("chmod +x bin/" + name);
  }

  static std::string bench(const std::string& flags = "") {
    return "PATH='" STIPPLE_PROGRAM_FOLDER "':\"$PWD/bin\" stipple bench images --out out " +
           std::string("--effort 1 --bytes 56,148 ") + flags;
  }

  [[nodiscard]] bool says(const std::string& file, const std::string& words) const {
    return folder.read("out/" + file).find(words) != std::string::npos;
  }
};

TEST_F(BenchCommand, ScoresThePeersThatAreThereAndNamesTheOthers) {
  const Outcome outcome = shell(bench());
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(outcome.err.starts_with("[1/1] a.png\nstipple: warning: JPEG 2000: not installed"));
  EXPECT_NE(outcome.out.find("1.000 (2/2)"), std::string::npos) << outcome.out;
  EXPECT_TRUE(says("report.html", "<b>AVIF</b>: not installed; it needs avifenc and avifdec"));
  EXPECT_TRUE(says("scores.csv", "\n,stipple,jpeg,1.0000,2,2,"));

  const Json report = Json::parse(folder.read("out/report.json"));
  EXPECT_EQ(report.at("missing").size(), 4U);
  EXPECT_EQ(report.at("codecs").at(1).at("version"), "1.2.3");
  const Json point = report.at("images").at(0).at("points").at(1);
  succeed(kEncode + "images/a.png a.stip --bytes 148");
  const Json compared = json("stipple compare images/a.png a.stip");
  EXPECT_EQ(point.at("bytes"), folder.read("a.stip").size());
  for (const char* metric : {"psnr", "ssim", "ms_ssim"})
    EXPECT_EQ(point.at(metric), compared.at(metric));
  EXPECT_GT(point.at("encode_seconds"), 0);
}

TEST_F(BenchCommand, SearchesForACropOfEqualSize) {
  // The sweep's files have 88 and 148 bytes at most.
  succeed(bench("--bytes 120 --quiet"));
  const std::string page = folder.read("out/report.html");
  const std::string label = "<b>JPEG</b><br>";
  ASSERT_NE(page.find(label), std::string::npos);
  EXPECT_NEAR(std::stoi(page.substr(page.find(label) + label.size())), 116, 4);
}

TEST_F(BenchCommand, ResumesAfterAnInterruption) {
  std::signal(SIGINT, SIG_DFL);
  // Its fourth call interrupts the benchmark, and itself as Ctrl-C would.
  install("djpeg", R"(echo >>../../../../calls
                      n=0; while read -r _; do n=$((n + 1)); done <../../../../calls
                      [ $n = 4 ] && kill -INT $PPID $$
                      exec stipple decode "$3" "$2")");
  EXPECT_EQ(shell(bench("--threads 1; echo $?")).out, std::to_string(128 + SIGINT) + "\n");
  const Json resumed = json(bench("--quiet"));
  EXPECT_EQ(resumed.at("reused"), 2 + 3);
  EXPECT_EQ(resumed.at("measured"), 11 - 3);

  const std::string page = folder.read("out/report.html");
  const std::string calls = folder.read("calls");
  EXPECT_EQ(json(bench("--quiet")).at("measured"), 0);
  EXPECT_EQ(folder.read("out/report.html"), page);
  EXPECT_EQ(folder.read("calls"), calls);
}

TEST_F(BenchCommand, MeasuresAgainWhatHasChanged) {
  const std::string line = bench("--peers none --quiet ");
  EXPECT_EQ(json(line).at("measured"), 2);
  const Json modes = json(line + "--mode auto,homogeneous");
  EXPECT_EQ(modes.at("measured"), 2);
  EXPECT_EQ(modes.at("codecs").at(1).at("name"), "stipple-homogeneous");
  save("images/a.png", scene({24, 32}));
  EXPECT_EQ(json(line).at("measured"), 2);
}

TEST_F(BenchCommand, ReportsAndSkipsWhatItCannotUse) {
  folder.write("images/bad.png", "text");
  folder.write("images/README", "text");
  save("images/float.pfm", scene({8, 8}));
  succeed("mkdir images/more images/.hidden && cp in.png images/.hidden");
  save("images/more/$(touch x) <i>.png", scene({16, 16}, 2));
  install("cjpeg", "echo no luck; exit 3");
  const Json report = json(bench("--peers jpeg --quiet"));
  EXPECT_EQ(report.at("skipped").size(), 2U);
  EXPECT_EQ(report.at("skipped").at(0).at("reason"),
            "not a PNG, JPEG, TIFF, PNM, PFM, NumPy, OpenEXR, WebP, GIF or BMP image");
  EXPECT_EQ(report.at("scores").at(0).at("ratio"), nullptr);
  EXPECT_EQ(report.at("scores").at(0).at("points"), 4);
  EXPECT_TRUE(says("report.html", "its encoder ended with status 3: no luck"));
  EXPECT_TRUE(says("report.html", "more/$(touch x) &lt;i&gt;.png</b>: JPEG cannot hold alpha"));
  EXPECT_EQ(succeed("find . -name x"), "");
}

TEST_F(BenchCommand, RefusesWhatMakesNoSense) {
  expect_failure(2, "stipple bench images", "--out is missing");
  expect_failure(2, bench("--bpp 1"), "only one of --bpp and --bytes");
  expect_failure(2, bench("--bytes 9,"), "or several with commas between them");
  expect_failure(2, bench("--peers gif"), "a list of jpeg, jp2, webp, jxl, avif or none");
  expect_failure(1, "stipple bench none --out out", "none: cannot read: no such file");
  expect_failure(1, "stipple bench bin --out bin", "bin: holds no image that can be used");
}

TEST_F(BenchCommand, CallsTheRealPeersAsTheyExpect) {
#ifdef STIPPLE_SANITIZED
  GTEST_SKIP() << "the time goes into the peers, which are not sanitized";
#endif
  save("images/a.png", scene({32, 32}, 3));
  const Json report = json("stipple bench images --out out --effort 1 --bytes 300,500 --quiet");
  if (report.at("scores").empty()) GTEST_SKIP() << "no other codec is installed";
  EXPECT_EQ(report.at("gaps"), Json::array());
  for (const Json& score : report.at("scores")) EXPECT_GT(score.at("scored"), 0) << score;
}

}  // namespace
}  // namespace stipple::testing
