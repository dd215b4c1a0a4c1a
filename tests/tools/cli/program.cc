#include "tests/tools/cli/program.h"

#include <sys/wait.h>

#include <cstdlib>

#include "tests/support/pictures.h"
#include "tools/io/image_file.h"

namespace stipple::testing {

Program::Program() { save("in.png", scene({32, 24}, 3)); }

Outcome Program::shell(const std::string& line) const {
  const ScratchFolder streams;
  const std::string script = "PATH='" STIPPLE_PROGRAM_FOLDER "':$PATH; cd '" + folder.path("") +
                             "' && { " + line + "; } </dev/null >'" + streams.path("out") +
                             "' 2>'" + streams.path("err") + "'";
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, streams.read("out"), streams.read("err")};
}

std::string Program::succeed(const std::string& line) const {
  const Outcome outcome = shell(line);
  EXPECT_EQ(outcome.status, 0) << line;
  EXPECT_EQ(outcome.err, "") << line;
  return outcome.out;
}

Json Program::json(const std::string& line) const { return Json::parse(succeed(line + " --json")); }

void Program::expect_failure(int status, const std::string& line, const std::string& words) const {
  const std::vector<std::string> before = folder.names();
  const Outcome outcome = shell(line);
  SCOPED_TRACE(line + "\n" + outcome.err);
  EXPECT_EQ(outcome.status, status);
  EXPECT_TRUE(outcome.err.starts_with("stipple: "));
  EXPECT_EQ(outcome.err.find('\n'), outcome.err.size() - 1);
  EXPECT_NE(outcome.err.find(words), std::string::npos);
  EXPECT_EQ(outcome.out, "");
  EXPECT_EQ(folder.names(), before);
}

void Program::save(const std::string& name, const Image& image) const {
  io::write_image(folder.path(name), image, io::format_from_extension(name).value());
}

Image Program::load(const std::string& name) const { return io::read_image(folder.path(name)); }

}  // namespace stipple::testing
