#pragma once

#include <cstddef>
#include <functional>

namespace stipple::io {

/// `threads`, or for 0 the number of cores.
[[nodiscard]] int thread_count(int threads);

/// Calls task(0) .. task(count - 1), which may write files, on so many threads; 0 uses every core.
/// Ctrl-C ends the process promptly and leaves no partial file. After an exception no further task
/// starts, and the first is rethrown.
void run_batch(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace stipple::io
