#pragma once

#include "encoder/job.h"

namespace stipple {

/// The source's skeleton with the stored points that come nearest to the goal. They may fall short
/// of it, or if even none are too many bytes, exceed it.
[[nodiscard]] Code encode_points(const EncodeJob& job);

}  // namespace stipple
