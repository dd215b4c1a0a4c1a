#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stipple::report {

/// The absolute path of a program on PATH, if it is there.
[[nodiscard]] std::optional<std::filesystem::path> find_program(std::string_view name);

struct Finished {
  /// Such as "ended with status 2". Empty if all went well.
  std::string failure;
  /// Standard output and standard error together.
  std::string output = {};
  double cpu_seconds = 0;
};

/// Runs a program in `folder`, without a shell and without input, and waits for it. It leaves a
/// file named "log" there.
[[nodiscard]] Finished run_program(const std::filesystem::path& program,
                                   std::vector<std::string> arguments,
                                   const std::filesystem::path& folder);

}  // namespace stipple::report
