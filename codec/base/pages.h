#pragma once

#include <cstddef>

#include "codec/base/thread_pool.h"
#include "stipple/image.h"

// Touching fresh memory page by page can cost more than decoding into it.

namespace stipple {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// Asks the system, where it can be asked, for huge pages under untouched memory.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Image::integers(), in such memory.
[[nodiscard]] Image blank_image(Size size, int channels, int max_value, ThreadPool& pool);

}  // namespace stipple
