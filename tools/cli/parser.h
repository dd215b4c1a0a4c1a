#pragma once

#include <string>
#include <vector>

#include "tools/cli/options.h"

namespace stipple::cli {

/// Stores the arguments in the variables that `options` binds. Throws UsageError.
void parse_arguments(const std::vector<std::string>& arguments, Options& options);

}  // namespace stipple::cli
