#pragma once

#include <string>

#include "tools/report/results.h"

namespace stipple::report {

/// One page that holds its own plots and pictures, and has no scripts.
[[nodiscard]] std::string html_report(const Results& results);

}  // namespace stipple::report
