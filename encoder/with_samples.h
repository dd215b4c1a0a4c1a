#pragma once

#include <optional>

#include "encoder/job.h"

namespace stipple {

/// The source's skeleton with the kind of samples that the options ask for, or else means.
[[nodiscard]] std::optional<Code> encode_samples(const EncodeJob& job);

}  // namespace stipple
