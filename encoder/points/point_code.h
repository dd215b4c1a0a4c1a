#pragma once

#include <vector>

#include "format/points/point_layers.h"

namespace stipple {

/// A file whose points are still open to change.
struct PointCode {
  /// Everything but the points.
  Code skeleton;
  std::vector<Layer> layers = {};

  [[nodiscard]] const Header& header() const { return skeleton.header; }

  [[nodiscard]] std::size_t point_count() const {
    std::size_t count = 0;
    for (const Layer& layer : layers) count += layer.points.size();
    return count;
  }

  [[nodiscard]] Code written(ThreadPool& pool) const {
    Code code = skeleton;
    code[kPointsPart] = write_point_layers(header().size, layers, pool);
    return code;
  }
};

}  // namespace stipple
