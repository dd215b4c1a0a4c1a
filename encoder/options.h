#pragma once

#include <optional>

#include "format/values/value_map.h"
#include "stipple/encode.h"

namespace stipple {

/// Throws Error.
void check_options(const EncodeOptions& options, const Runtime& runtime);

/// Whether the caller has chosen none.
[[nodiscard]] bool is_default(const Target& target);

[[nodiscard]] bool is_lossless(const Target& target);

/// If the target is one. For integers it is whole.
[[nodiscard]] std::optional<ErrorBound> bound_of(const Target& target, SampleType type);

}  // namespace stipple
