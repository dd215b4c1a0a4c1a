#pragma once

#include "format/holes/holes.h"

// Fully transparent and fully opaque pixels stay so. They are stored as the holes of the alpha
// channel, with the values 0 and max_value.

namespace stipple {

inline constexpr PartNumber kOpacityPart{4};

[[nodiscard]] inline Streams write_opacity(const Header& header, const HoleMap& opacity,
                                           ThreadPool& pool) {
  return write_holes({header.size, 1, header.max_value}, opacity, pool);
}

[[nodiscard]] inline HoleMap read_opacity(const Header& header, const Streams& streams,
                                          ThreadPool& pool) {
  return read_holes({header.size, 1, header.max_value}, streams, pool);
}

}  // namespace stipple
