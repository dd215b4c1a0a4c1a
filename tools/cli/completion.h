#pragma once

#include <string>

namespace stipple::cli {

/// Completion for bash, from the options that the commands declare.
[[nodiscard]] std::string completion_script();

}  // namespace stipple::cli
