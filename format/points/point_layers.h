#pragma once

#include "codec/base/thread_pool.h"
#include "format/points/layer.h"

namespace stipple {

[[nodiscard]] Streams write_point_layers(Size image, const std::vector<Layer>& layers,
                                         ThreadPool& pool);

/// There must be a stream. Throws Error.
[[nodiscard]] std::vector<Layer> read_point_layers(const Header& header, const Streams& streams,
                                                   ThreadPool& pool);

}  // namespace stipple
