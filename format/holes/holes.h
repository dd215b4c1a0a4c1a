#pragma once

#include <cstddef>
#include <vector>

#include "codec/base/thread_pool.h"
#include "format/code.h"
#include "format/holes/hole_map.h"

// The map of the samples that mean "unknown".

namespace stipple {

inline constexpr PartNumber kHolesPart{3};

inline constexpr std::size_t kMaxNoDataValues = 255;

/// Only the header's size, channels and max_value matter.
[[nodiscard]] Streams write_holes(const Header& header, const HoleMap& holes, ThreadPool& pool);

/// Any bytes give a map or throw Error, with work in proportion to the image's size.
[[nodiscard]] HoleMap read_holes(const Header& header, const Streams& streams, ThreadPool& pool);

}  // namespace stipple
