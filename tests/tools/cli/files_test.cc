#include "tests/support/image_files.h"
#include "tests/support/pictures.h"
#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

class Files : public Program {
 protected:
  // With every pixel known, this copies an image.
  [[nodiscard]] std::string copy(const std::string& from, const std::string& to) const {
    return "stipple inpaint " + from + " " + to + " --mask " + mask_;
  }

  void SetUp() override { save(mask_, {32, 24, 1, 255, std::vector<std::uint8_t>(32 * 24, 255)}); }

 private:
  std::string mask_ = "all.pgm";
};

TEST_F(Files, TheContentDecidesTheTypeWhateverTheName) {
  folder.write("写真 1.PNG", jpeg_of(load("in.png")));
  succeed(copy("'写真 1.PNG'", "'é 2.TIF'"));
  EXPECT_TRUE(folder.read("é 2.TIF").starts_with("II*"));
  EXPECT_EQ(load("é 2.TIF"), load("写真 1.PNG"));
  succeed(kEncode + "'写真 1.PNG' --max-error 0 && stipple decode '写真 1.stip'");
  EXPECT_EQ(load("写真 1.png"), load("写真 1.PNG"));
}

TEST_F(Files, TiffPassesThroughPipesAndFifos) {
  save("deep.tiff", scene({32, 24}, 1, 65535));
  succeed(
      "mkfifo a b; cat deep.tiff >a & cat b >deep.stip & stipple encode a b --effort 1 && wait");
  succeed(
      "stipple decode deep.stip --format tiff - --quiet | tee out | stipple compare - deep.stip");
  EXPECT_TRUE(folder.read("out").starts_with("II*"));
  EXPECT_EQ(load("out").max_value, 65535);
}

TEST_F(Files, AResultKeepsTheProfileOrSaysThatItCannot) {
  folder.write("a.jpg", with_profile(jpeg_of(load("in.png")), icc_profile("RGB ")));
  succeed(copy("a.jpg", "b.png"));
  EXPECT_EQ(load("b.png").metadata.icc_profile.size(), 200U);
  EXPECT_TRUE(
      shell(copy("a.jpg", "b.ppm")).err.starts_with("stipple: warning: b.ppm: this format cannot"));
}

TEST_F(Files, WarningsGoWhereTheyAreWanted) {
  folder.write("a.jpg", with_profile(jpeg_of(scene({32, 24})), icc_profile("RGB ")));
  const std::string line = copy("a.jpg", "b.png");
  const Outcome outcome = shell(line);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err,
            "stipple: warning: a.jpg: an RGB colour profile on a grey image is dropped\n");
  EXPECT_NE(succeed(line + " --json").find(R"("warnings":[{"file":"a.jpg","message":"an RGB)"),
            std::string::npos);
  succeed(line + " --quiet");
  succeed("stipple compare a.jpg b.png");
  expect_failure(1, copy("a.jpg", "none/b.png"), "cannot write");
}

TEST_F(Files, FloatsAreNotRoundedSilently) {
  save("a.pfm", scene({32, 24}));
  EXPECT_NE(shell(copy("a.pfm", "b.png")).err.find("float samples are clamped"), std::string::npos);
  succeed(copy("a.pfm", "b.tiff"));
  EXPECT_TRUE(load("b.tiff").is_float());
}

TEST_F(Files, EncodingAWildcardDestroysNoPhoto) {
  const std::string photo = jpeg_of(load("in.png"));
  folder.write("a.JPG", photo);
  folder.write("b.JPG", photo);
  expect_failure(2, "stipple encode *.JPG", "do not name it like an image");
  EXPECT_EQ(folder.read("b.JPG"), photo);
}

TEST_F(Files, AForeignStreamIsRefusedByItsStart) {
  // Were all of it read, the writer would finish, and leave a file.
  const std::string flood = "{ head -c 9999999 /dev/zero 2>&- && touch finished; } | ";
  expect_failure(1, flood + "stipple encode - a.stip", "standard input: not a PNG");
  expect_failure(1, flood + "stipple decode - a.png", "standard input: not a stipple file");
  expect_failure(1, flood + "stipple info -", "standard input: not a stipple file");
}

TEST_F(Files, AFullDiskAndAClosedPipeAreFailures) {
  expect_failure(1, copy("in.png", "/dev/full"), "/dev/full: cannot write: no space left");
  // The pipe's only reader, descriptor 3, is closed before the command starts.
  succeed("mkfifo pipe");
  expect_failure(1, "exec 3<>pipe 4>pipe 3<&-; " + copy("in.png", "-") + " >&4",
                 "standard output: cannot write: broken pipe");
}

TEST_F(Files, ANameCannotSteerTheTerminal) {
  // An upper control character, a reversal of direction, and a byte that is not UTF-8.
  expect_failure(1, R"sh(stipple encode "$(printf 'é\302\233\342\200\256\377😀')")sh",
                 R"(é\xC2\x9B\xE2\x80\xAE\xFF😀: cannot read)");
}

}  // namespace
}  // namespace stipple::testing
