#pragma once

#include <optional>

#include "codec/thread_pool.h"
#include "format/code.h"

namespace stipple {

/// The plane that steers a layer's diffusion, if any, on the layer's grid. `luma` is the decoded
/// first layer at full size.
[[nodiscard]] std::optional<Plane> guide_for(const LayerSettings& settings, const Plane& luma,
                                             ThreadPool& pool);

/// A layer's planes on its own grid.
[[nodiscard]] Planes inpaint_layer(const Header& header, const Layer& layer,
                                   const std::optional<Plane>& guide, ThreadPool& pool);

/// The planes of all layers of points, at full size.
[[nodiscard]] Planes inpaint_layers(const Code& code, ThreadPool& pool);

}  // namespace stipple
