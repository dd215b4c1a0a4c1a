#pragma once

#include <vector>

#include "codec/base/thread_pool.h"
#include "decoder/realtime/plane_coder.h"

namespace stipple {

/// The codes have at most 16 bits.
[[nodiscard]] Streams write_realtime(const CodeGrid& grid, std::vector<realtime::Model>& models,
                                     ThreadPool& pool);

}  // namespace stipple
