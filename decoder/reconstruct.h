#pragma once

#include <vector>

#include "codec/thread_pool.h"
#include "format/code.h"
#include "format/hole_map.h"
#include "stipple/image.h"

// From a file's contents to its pixels. The encoder calls these same functions.

namespace stipple {

/// The codes, which are the samples unless the file has a value map. Throws Error.
[[nodiscard]] Image reconstruct(const Code& code, ThreadPool& pool);

/// What the lossy parts add up to, before holes and residual; mid grey if there are none.
[[nodiscard]] Image lossy_samples(const Code& code, const HoleMap& holes, ThreadPool& pool);

/// Adds the planes of stored edges to those of the samples over them.
void lay_over(const Planes& base, Planes& planes);

/// Undoes the colour transform, and rounds.
[[nodiscard]] Image to_samples(const Header& header, Planes planes, ThreadPool& pool);

/// The image in its own type, without metadata. Throws Error.
[[nodiscard]] Raster decode_samples(const Code& code, ThreadPool& pool);

/// The value of each plane where nothing is stored.
[[nodiscard]] std::vector<float> plane_middles(int channels);

}  // namespace stipple
