#pragma once

#include <cstdint>
#include <optional>

#include "codec/base/thread_pool.h"
#include "encoder/input/survey.h"
#include "format/code.h"
#include "format/values/value_map.h"

namespace stipple {

/// The image within a bound, with no lossy part under it. It gives up, and returns nothing, once
/// it is plain that the file takes more than `max_bytes`.
[[nodiscard]] std::optional<Code> encode_exactly(const Survey& survey, ErrorBound bound,
                                                 std::uint64_t max_bytes, ThreadPool& pool);

}  // namespace stipple
