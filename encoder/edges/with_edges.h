#pragma once

#include <optional>

#include "encoder/job.h"

namespace stipple {

/// The source's skeleton with stored edges, and over them the samples that the options ask for, if
/// any. It may fall short of the goal. Empty if no edges fit its bytes.
[[nodiscard]] std::optional<Code> encode_with_edges(const EncodeJob& job);

}  // namespace stipple
