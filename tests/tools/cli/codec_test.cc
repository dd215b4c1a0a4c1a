#include <csignal>

#include "tests/support/pictures.h"
#include "tests/tools/cli/program.h"
#include "tools/io/convert.h"

namespace stipple::testing {
namespace {

using CodecCommands = Program;

TEST_F(CodecCommands, EncodeAloneSaysWhatItDid) {
  const std::string said = succeed("stipple encode in.png");
  const std::string bytes = std::to_string(folder.read("in.stip").size()) + " bytes";
  EXPECT_TRUE(said.starts_with("Encoded in.png (32x24 RGB, 8-bit) to in.stip")) << said;
  EXPECT_NE(said.find(bytes), std::string::npos) << said;
  EXPECT_NE(succeed("stipple info in.stip").find(bytes), std::string::npos);
  EXPECT_EQ(succeed("stipple decode in.stip out.png --quiet"), "");
}

TEST_F(CodecCommands, ReportsAgreeWithTheFiles) {
  const Json encoded = json(kEncode + "in.png a.stip --bytes 150 --samples points");
  EXPECT_EQ(encoded.at("bytes"), folder.read("a.stip").size());
  EXPECT_EQ(json("stipple decode a.stip a.png").at("output"), "a.png");
  EXPECT_NEAR(json("stipple compare in.png a.png").at("psnr"), encoded.at("psnr"), 1e-6);
  EXPECT_EQ(succeed("stipple compare in.png a.stip"), succeed("stipple compare in.png a.png"));

  const Json info = json("stipple info a.stip --mask-out mask.png");
  EXPECT_EQ(info.at("width"), 32);
  EXPECT_EQ(info.at("bpp"), encoded.at("bpp"));
  const auto mask = std::get<std::vector<std::uint8_t>>(load("mask.png").samples);
  EXPECT_EQ(info.at("layers").at(0).at("points"), std::count(mask.begin(), mask.end(), 255));
}

TEST_F(CodecCommands, MeetsEachKindOfTarget) {
  const int bytes = json(kEncode + "in.png a --bytes 120").at("bytes");
  EXPECT_TRUE(bytes >= 112 && bytes <= 120) << bytes;
  succeed(kEncode + "in.png b --bpp 1.25");
  EXPECT_EQ(folder.read("a"), folder.read("b"));
  EXPECT_GE(json(kEncode + "in.png c --psnr 27").at("psnr"), 27);
  EXPECT_LT(json(kEncode + "in.png d -q 10").at("psnr"),
            json(kEncode + "in.png e -q 80").at("psnr"));
}

TEST_F(CodecCommands, DecodingReturnsTheDepthAndTheChannels) {
  save("deep.pam", scene({9, 7}, 2, 1023));
  succeed(kEncode + "deep.pam && stipple decode deep.stip --format pnm");
  const Image deep = load("deep.pnm");
  EXPECT_EQ(deep.channels, 2);
  EXPECT_EQ(deep.max_value, 1023);

  save("float.pfm", scene({9, 7}));
  succeed(kEncode + "float.pfm copy.stip && stipple decode copy.stip");
  EXPECT_TRUE(load("copy.pfm").is_float());

  save("alpha.tif", io::to_floats(scene({9, 7}, 4)));
  succeed(kEncode + "alpha.tif && stipple decode alpha.stip");
  EXPECT_TRUE(load("alpha.tiff").is_float());
}

TEST_F(CodecCommands, PipesCarryOnlyTheData) {
  succeed(kEncode + "in.png --threads 1 && stipple decode in.stip a.ppm");
  const Outcome piped =
      shell("cat in.png | " + kEncode + "- --threads 3 | stipple decode - --format pnm");
  EXPECT_EQ(piped.out, folder.read("a.ppm"));
  EXPECT_TRUE(piped.err.starts_with("Encoded standard input")) << piped.err;
  EXPECT_EQ(succeed("stipple decode in.stip /dev/stdout --format pnm --quiet"), piped.out);
  expect_failure(2, "stipple decode in.stip - --json", "--json needs standard output");
}

TEST_F(CodecCommands, AnyNameMakesValidJson) {
  EXPECT_EQ(json(kEncode + "in.png 'caf\xC3\xA9 \"\n\xFF'").at("output"),
            "caf\xC3\xA9 \"\n\xEF\xBF\xBD");
}

TEST_F(CodecCommands, OnlyANamedOutputIsReplaced) {
  const std::string original = folder.read("in.png");
  folder.write("in.stip", "old");
  succeed("ln -s in.png link");
  expect_failure(1, kEncode + "in.png", "in.stip: already exists; name an output, or add --force");
  expect_failure(2, kEncode + "in.png second.png", "do not name it like an image");
  expect_failure(1, kEncode + "in.png link", "is also the input");
  expect_failure(1, kEncode + "- link <in.png", "is also the input");
  EXPECT_EQ(folder.read("in.stip"), "old");
  succeed(kEncode + "in.png in.stip");
  expect_failure(1, "stipple decode in.stip", "in.png: already exists");
  EXPECT_EQ(folder.read("in.png"), original);
  succeed("stipple decode in.stip --force");
  EXPECT_NE(folder.read("in.png"), original);
}

TEST_F(CodecCommands, AFailureKeepsTheOldFile) {
  folder.write("old", "old");
  succeed(kEncode + "in.png");
  expect_failure(1, kEncode + "in.png old --bytes 3", "in.png: ");
  expect_failure(1, "stipple decode in.png old", "in.png: ");
  expect_failure(1, "ulimit -f 1; stipple decode in.stip old --format pnm", "old: cannot write");
  EXPECT_EQ(folder.read("old"), "old");
}

TEST_F(CodecCommands, AnImpossibleTargetNamesTheSmallestSize) {
  const std::string said = shell(kEncode + "in.png --bytes 3").err;
  const std::string before = "the smallest possible is ";
  ASSERT_NE(said.find(before), std::string::npos) << said;
  const int smallest = std::stoi(said.substr(said.find(before) + before.size()));
  expect_failure(1, kEncode + "in.png --bytes " + std::to_string(smallest - 1), before);
  EXPECT_EQ(json(kEncode + "in.png --bytes " + std::to_string(smallest)).at("bytes"), smallest);
}

TEST_F(CodecCommands, AnInterruptionKeepsTheOldFile) {
  std::signal(SIGINT, SIG_DFL);  // Tests in the background would pass on that it is ignored.
  save("large.png", scene({700, 500}, 3));
  folder.write("old", "old");
  succeed("mkfifo in");
  const std::vector<std::string> before = folder.names();
  // The signal comes once the program has opened its input. `exec` gives it the shell's number.
  const Outcome outcome = shell(
      "sh -c '{ cat large.png >in; kill -INT $$; } & "
      "exec stipple encode in old --effort 9 --samples points'; echo $?");
  EXPECT_EQ(outcome.out, std::to_string(128 + SIGINT) + "\n");
  EXPECT_EQ(folder.read("old"), "old");
  EXPECT_EQ(folder.names(), before);
}

TEST_F(CodecCommands, AnUnwritableOutputIsFoundBeforeTheWork) {
  expect_failure(1, kEncode + "in.png none/a.stip --bytes 3", "none/a.stip: cannot write");
  expect_failure(1, kEncode + "in.png . --bytes 3", "is a directory");
}

TEST_F(CodecCommands, RefusesEveryTruncationAndFlippedBit) {
#ifdef STIPPLE_SANITIZED
  GTEST_SKIP() << "a sanitized program is slow to start; the tests of format/ do the same";
#endif
  succeed(kEncode + "in.png --bytes 20 --samples means");
  const std::string file = folder.read("in.stip");
  const auto expect_refusal = [&](const std::string& damaged, const std::string& words) {
    folder.write("bad", damaged);
    expect_failure(1, "stipple decode bad out.png", "bad: " + words);
  };
  expect_refusal("", "the file is empty");
  for (std::size_t size = 1; size < file.size(); ++size)
    expect_refusal(file.substr(0, size), "the file is truncated");
  // A flip in the signature or a length cannot be told from another file, or from a short one.
  constexpr std::size_t kFirstContentByte = 3;
  for (std::size_t bit = 0; bit < 8 * file.size(); ++bit) {
    std::string flipped = file;
    flipped[bit / 8] = static_cast<char>(flipped[bit / 8] ^ 1 << bit % 8);
    expect_refusal(flipped, bit / 8 < kFirstContentByte ? "" : "the file is damaged");
  }
  expect_failure(1, "stipple info bad --mask-out out.png", "bad: the file is damaged");
}

TEST_F(CodecCommands, RefusesSenselessOptions) {
  expect_failure(2, kEncode + "in.png -q 5 --bytes 99", "only one of");
  expect_failure(2, kEncode + "in.png -q 101", "--quality must be a number from 0 to 100");
  expect_failure(2, kEncode + "in.png --bpp nan", "--bpp must be a number above 0");
  expect_failure(2, kEncode + "in.png --effort 10", "from 1 to 9");
  expect_failure(2, kEncode + "in.png --mode fast", "--mode must be auto, homogeneous");
  expect_failure(2, kEncode + "in.png --max-error -1", "--max-error must be a number from 0 up");
  expect_failure(2, kEncode + "in.png --no-data 0,,1", "numbers with commas between them");
  expect_failure(1, kEncode + "in.png --no-data 256", "from 0 to 255");
  expect_failure(2, kEncode + "in.png --edges yes", "--edges must be auto, off or on");
  expect_failure(2, kEncode + "in.png --mode tv", "wavelet or spline");
  expect_failure(2, "stipple decode in.stip out.jpg", "out.jpg: cannot write this kind of image");
}

}  // namespace
}  // namespace stipple::testing
