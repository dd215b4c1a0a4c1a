#pragma once

#include <optional>
#include <vector>

#include "codec/base/thread_pool.h"
#include "decoder/pyramid/pass_coder.h"

namespace stipple {

struct PyramidChoice {
  int tolerance = 0;
  Mode mode = Mode::biharmonic;
  /// How often each pass is tried out, to fit its weights.
  int rehearsals = 1;
};

/// The grid's codes become those that the streams give. Nothing, as soon as it is plain that they
/// take more than `max_bytes`; the codes are then of no use.
[[nodiscard]] std::optional<Streams> write_pyramid(const CodeGrid& grid, PyramidChoice choice,
                                                   std::vector<pyramid::Model>& models,
                                                   std::uint64_t max_bytes, ThreadPool& pool);

}  // namespace stipple
