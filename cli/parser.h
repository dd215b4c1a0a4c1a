#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/options.h"

namespace stipple::cli {

/// Stores the arguments of `program`, such as "stipple encode", in the variables that `options`
/// binds. Returns the text to print instead of running, if they ask for the help or the version.
/// Throws UsageError.
[[nodiscard]] std::optional<std::string> parse_arguments(const std::string& program,
                                                         const std::string& version,
                                                         const std::vector<std::string>& arguments,
                                                         Options& options);

}  // namespace stipple::cli
