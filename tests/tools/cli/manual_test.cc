#include "tests/tools/cli/program.h"

namespace stipple::testing {
namespace {

using Manual = Program;

TEST_F(Manual, HasEachCommandWithItsOptions) {
  const std::string page = succeed("stipple --manual");
  EXPECT_TRUE(page.starts_with(".TH STIPPLE 1"));
  for (const char* text : {".SH stipple fit\n", "\\-q, \\-\\-quality Q\n", "(default: 50)"})
    EXPECT_NE(page.find(text), std::string::npos) << text;
}

TEST_F(Manual, BashCompletesCommandsOptionsAndChoices) {
  succeed("stipple --completion > completion");
  const auto completed = [&](const std::string& words) {
    return succeed("bash -c '. ./completion; COMP_WORDS=(stipple " + words +
                   "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _stipple; echo ${COMPREPLY[@]}'");
  };
  EXPECT_EQ(completed("in"), "info inpaint\n");
  EXPECT_EQ(completed("encode a.png --max"), "--max-error --max-pixels\n");
  EXPECT_EQ(completed("encode --mode b"), "biharmonic\n");
  EXPECT_EQ(completed("encode b"), "\n");  // Which leaves it to the names of files.
}

}  // namespace
}  // namespace stipple::testing
