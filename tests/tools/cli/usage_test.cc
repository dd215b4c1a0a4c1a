#include <fstream>
#include <sstream>

#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

using Usage = Program;

TEST_F(Usage, EveryCommandHasHelpThatFitsATerminal) {
  const std::string names =
      succeed(R"(stipple --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\).*/\1/p')");
  ASSERT_NE(names.find("compare\n"), std::string::npos);
  for (std::size_t start = 0; start < names.size(); start = names.find('\n', start) + 1) {
    const std::string name = names.substr(start, names.find('\n', start) - start);
    const std::string help = succeed("stipple " + name + " --help");
    EXPECT_NE(help.find("Usage: stipple " + name), std::string::npos);
    EXPECT_EQ(succeed("stipple help " + name + " | tee help"), help);
    EXPECT_EQ(succeed("sed -n '/^Examples:/q; /.\\{81\\}/p' help"), "");
  }
}

TEST_F(Usage, KeepsEveryFlagThatWasEverReleased) {
  std::ifstream list(STIPPLE_RELEASED_FLAGS);
  int commands = 0;
  for (std::string line; std::getline(list, line);) {
    if (line.starts_with('#')) continue;
    std::istringstream words(line);
    std::string command;
    words >> command;
    ++commands;
    const std::string offered = succeed(
        "stipple " + command + R"( --help | sed '/^Examples:/,$d' | tr -cs 'A-Za-z0-9-' ' ')");
    for (std::string word; words >> word;)
      EXPECT_NE(offered.find(' ' + word + ' '), std::string::npos) << command << ' ' << word;
  }
  EXPECT_GT(commands, 0);
}

TEST_F(Usage, TellsItsVersion) {
  const std::string version = succeed("stipple --version");
  EXPECT_TRUE(version.starts_with("stipple "));
  EXPECT_EQ(succeed("stipple compare --version"), version);
}

TEST_F(Usage, AloneItShowsTheCommands) {
  const Outcome outcome = shell("stipple");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.err, succeed("stipple --help"));
}

TEST_F(Usage, NamesEachMistake) {
  expect_failure(2, "stipple squeeze in.png", "'squeeze' is not a command");
  expect_failure(2, "stipple compare in.png", "B is missing (see 'stipple compare --help')");
  expect_failure(2, "stipple compare a b c", "unexpected argument 'c'");
  expect_failure(2, "stipple compare a --fast", "unknown option '--fast'");
  expect_failure(2, "stipple compare a b --threads", "--threads needs a value");
  expect_failure(2, "stipple compare a b --threads 1.5",
                 "a whole number from 0 to 1024, not '1.5'");
  expect_failure(2, "stipple compare a b --max-pixels -1", "--max-pixels must be");
  expect_failure(2, "stipple compare '' b", "A must be a file name");
  expect_failure(2, "stipple compare - - <in.png", "only one input");
}

TEST_F(Usage, OptionsGoAnywhereAndTheLastOneCounts) {
  succeed("stipple --max-pixels 1 compare in.png --max-pixels=768 in.png");
  succeed("cp in.png ./-a.png && stipple compare -- -a.png in.png");
}

}  // namespace
}  // namespace stipple::testing
