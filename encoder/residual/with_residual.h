#pragma once

#include <optional>

#include "encoder/job.h"
#include "encoder/mode_decision.h"

// Each takes a code without a residual, which need have no lossy parts, and adds one.

namespace stipple {

/// No sample is wrong by more than `max_error`.
[[nodiscard]] Code with_error_bound(const EncodeJob& job, Code code, int max_error);

/// With the bounds that just meet a goal of bytes or PSNR. Empty if none keep its bound. It gives
/// up once it is plain that `rival` serves the goal better.
[[nodiscard]] std::optional<Code> with_residual_to_goal(const EncodeJob& job, const Code& code,
                                                        const Trial& rival);

}  // namespace stipple
