#pragma once

#include <string>

namespace stipple::cli {

/// stipple(1) in roff, from the options that the commands declare.
[[nodiscard]] std::string manual_page(const std::string& version);

}  // namespace stipple::cli
