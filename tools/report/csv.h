#pragma once

#include <string>

#include "tools/report/results.h"

// RFC 4180, in UTF-8. A name that a spreadsheet would take for a formula gets "./" before it.

namespace stipple::report {

/// A row for each file that a codec made.
[[nodiscard]] std::string points_csv(const Results& results);

/// A row for each mode and peer: first over all images, with no image named, then for each.
[[nodiscard]] std::string scores_csv(const Results& results);

}  // namespace stipple::report
