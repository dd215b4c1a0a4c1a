#pragma once

#include "tools/cli/report.h"
#include "tools/report/results.h"

namespace stipple::cli {

/// The codecs, their scores and times, and what was left out: as fields, and as a table.
[[nodiscard]] Report benchmark_summary(const report::Results& results);

/// The summary's fields, and each image's points and scores.
[[nodiscard]] Report whole_benchmark(const report::Results& results);

}  // namespace stipple::cli
