#pragma once

#include <string>

#include "tests/tools/cli/program.h"
#include "tests/tools/io/stack_fixture.h"

namespace stipple::testing {

/// Of a recording of depth: 24x16, 16-bit, with holes of 0, and unlike any other frame.
[[nodiscard]] Raster depth_frame(int number);
[[nodiscard]] Frames depth_frames(int first, int end);

/// Its folder also has in.npy, the first 8 depth frames.
class StackProgram : public Program {
 protected:
  StackProgram();

  void save_stack(const std::string& name, const Frames& frames) const;
  [[nodiscard]] Frames load_stack(const std::string& name) const;

  /// Expects the same sizes, types and samples.
  void expect_stack(const std::string& name, const Frames& frames) const;

  /// Expects the line to succeed, and to print these words on standard error.
  void expect_warning(const std::string& line, const std::string& words) const;
};

}  // namespace stipple::testing
