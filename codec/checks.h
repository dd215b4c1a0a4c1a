#pragma once

#include <cstdint>

#include "stipple/image.h"
#include "stipple/runtime.h"

// What every public call checks. Each function throws Error.

namespace stipple {

/// Refuses an empty size, or one above the limits. Call it before allocating.
void check_size(std::uint64_t width, std::uint64_t height, const Runtime& runtime);

/// Refuses an image that check_size() would, or whose fields contradict its samples.
void check_image(const Image& image, const Runtime& runtime);

/// Tells the caller how much is done, and stops if the caller cancels.
void report_progress(const Runtime& runtime, double done);

}  // namespace stipple
