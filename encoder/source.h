#pragma once

#include <vector>

#include "codec/thread_pool.h"
#include "format/code.h"
#include "stipple/image.h"

namespace stipple {

/// What one layer should show.
struct LayerTarget {
  Role role = Role::luma;
  Planes full;
  /// The planes of the next coarser grid whose interpolation comes closest to `full`.
  Planes halved;
  /// What a unit of squared error at full size counts, where one in luma counts 1.
  float importance = 1;

  [[nodiscard]] const Planes& planes(const LayerSettings& settings) const {
    return settings.halved ? halved : full;
  }
  [[nodiscard]] float weight(const LayerSettings& settings) const {
    return importance * (settings.halved ? 4.0F : 1.0F);
  }
};

/// An image in the terms of the format.
struct Source {
  Header header;
  std::vector<LayerTarget> layers;
};

/// Throws Error for samples that a file cannot hold.
[[nodiscard]] Source analyse(const Image& image, Mode mode, ThreadPool& pool);

}  // namespace stipple
