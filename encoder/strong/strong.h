#pragma once

#include <optional>
#include <vector>

#include "codec/base/thread_pool.h"
#include "decoder/strong/model.h"

namespace stipple {

/// Nothing, as soon as it is plain that they take more than `max_bytes`.
[[nodiscard]] std::optional<Streams> write_strong(const CodeGrid& grid, StrongSettings settings,
                                                  std::vector<strong::Model>& models,
                                                  std::uint64_t max_bytes, ThreadPool& pool);

/// The share of the pixels that equal their western or northern neighbour, in some rows.
[[nodiscard]] double share_of_repeats(const PixelView& codes);

}  // namespace stipple
