#pragma once

#include <optional>

#include "encoder/job.h"

namespace stipple {

/// The source's skeleton with the region means that meet the goal best. Empty if none keep its
/// bound.
[[nodiscard]] std::optional<Code> encode_means(const EncodeJob& job);

}  // namespace stipple
