#pragma once

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>

#include "stipple/image.h"
#include "tests/support/scratch_folder.h"

namespace stipple::testing {

using Json = nlohmann::json;

/// The start of a line that encodes quickly.
inline const std::string kEncode = "stipple encode --effort 1 ";

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs the real program in a folder of its own, which begins with in.png, a 32x24 RGB scene.
class Program : public ::testing::Test {
 protected:
  Program();

  /// Runs a line of shell in which `stipple` is the program under test.
  [[nodiscard]] Outcome shell(const std::string& line) const;

  /// Expects the line to succeed with nothing on standard error, and returns its output.
  std::string succeed(const std::string& line) const;  // NOLINT(modernize-use-nodiscard)

  /// succeed() with --json.
  [[nodiscard]] Json json(const std::string& line) const;

  /// Expects this status, one line on standard error that contains `words`, nothing on standard
  /// output, and no new file.
  void expect_failure(int status, const std::string& line, const std::string& words) const;

  /// In the format that the name's extension gives.
  void save(const std::string& name, const Image& image) const;
  [[nodiscard]] Image load(const std::string& name) const;

  ScratchFolder folder;
};

}  // namespace stipple::testing
