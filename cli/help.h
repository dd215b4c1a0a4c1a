#pragma once

#include <string>

#include "cli/options.h"

namespace stipple::cli {

/// The help of `program`, such as "stipple encode", for a terminal of 80 columns.
[[nodiscard]] std::string help_page(const std::string& program, const Options& options);

}  // namespace stipple::cli
