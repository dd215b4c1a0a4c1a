#pragma once

#include <algorithm>
#include <cmath>

#include "decoder/points/inpainter.h"
#include "format/points/layer.h"

namespace stipple {

[[nodiscard]] inline int nearest_level(float value, const LayerSettings& settings) {
  const auto limit = static_cast<float>(settings.quantiser.max_level());
  const float level =
      std::clamp((value - middle_of(settings.role)) / settings.quantiser.step(), -limit, limit);
  return static_cast<int>(level + (level < 0 ? -0.5F : 0.5F));
}

/// Gives a layer another quantiser, and its points the nearest of the new levels.
inline void requantise(Layer& layer, Quantiser quantiser) {
  const std::vector<Anchor> anchors = to_anchors(layer);
  layer.settings.quantiser = quantiser;
  for (std::size_t i = 0; i < anchors.size(); ++i) {
    for (int plane = 0; plane < plane_count(layer.settings.role); ++plane) {
      layer.points[i].level[plane] = nearest_level(anchors[i].value[plane], layer.settings);
    }
  }
}

}  // namespace stipple
