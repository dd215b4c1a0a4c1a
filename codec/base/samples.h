#pragma once

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "stipple/image.h"

namespace stipple {

/// White in every plane, whatever the depth of the image: the papers' parameters assume it.
inline constexpr float kWhite = 255;

/// One plane for each channel.
[[nodiscard]] Planes to_planes(const Image& image, ThreadPool& pool);

/// Interleaves planes into `image`, which has their size and one channel for each. Integer samples
/// are rounded and clamped; floats are neither.
void write_samples(const Planes& planes, Image& image, ThreadPool& pool);

}  // namespace stipple
