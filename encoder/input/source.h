#pragma once

#include <optional>
#include <vector>

#include "codec/base/thread_pool.h"
#include "encoder/input/original.h"
#include "format/points/layer.h"

namespace stipple {

/// What one layer should show.
struct LayerTarget {
  Role role = Role::luma;
  Planes full;
  /// For points: the planes of the next coarser grid whose interpolation comes closest to `full`.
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

/// An image in the terms of the lossy parts of the format.
struct Source {
  /// The header, and the parts that are settled already.
  Code skeleton;
  std::vector<LayerTarget> layers = {};
  /// What a unit of squared error counts at each pixel, if not 1 everywhere.
  std::optional<Plane> weights = std::nullopt;
  /// The weight that a layer's one quantiser should suit.
  float typical_weight = 1;
  /// Empty, or the decoded edges of the skeleton. The layers then hold what those miss.
  Planes base = {};

  [[nodiscard]] const Header& header() const { return skeleton.header; }
  /// Copies of all layers' planes.
  [[nodiscard]] Planes planes() const;
};

/// Deals planes out to their layers.
[[nodiscard]] std::vector<LayerTarget> layers_of(Planes planes);

/// Throws Error for a map of importance that does not fit the image.
[[nodiscard]] Source analyse(const Original& original, const std::optional<Image>& importance,
                             ThreadPool& pool);

/// What is left to store over these edges.
[[nodiscard]] Source over_edges(const Source& source, Streams edges, Planes decoded,
                                ThreadPool& pool);

/// The weighted squared error of planes, in the units of lambda.
[[nodiscard]] double weighted_error(const Source& source, const Planes& planes, ThreadPool& pool);

}  // namespace stipple
