#pragma once

#include <string>

#include "tools/cli/options.h"

namespace stipple::cli {

/// Such as "stipple encode IN [OUT] [options]".
[[nodiscard]] std::string synopsis(const std::string& program, const Options& options);

/// Such as "-q, --quality Q".
[[nodiscard]] std::string label_of(const Option& option);

/// The help of `program`, such as "stipple encode", for a terminal of 80 columns.
[[nodiscard]] std::string help_page(const std::string& program, const Options& options);

}  // namespace stipple::cli
