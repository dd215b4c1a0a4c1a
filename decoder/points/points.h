#pragma once

#include <optional>

#include "codec/base/thread_pool.h"
#include "decoder/decoding.h"
#include "decoder/stored_mask.h"
#include "format/points/layer.h"

namespace stipple {

/// The plane that steers a layer's diffusion, if any, on the layer's grid. `luma` is the decoded
/// first layer at full size.
[[nodiscard]] std::optional<Plane> guide_for(const LayerSettings& settings, const Plane& luma,
                                             ThreadPool& pool);

/// A layer's planes on its own grid.
[[nodiscard]] Planes inpaint_layer(const Header& header, const Layer& layer,
                                   const std::optional<Plane>& guide, ThreadPool& pool);

/// The planes of all layers of points, at full size.
[[nodiscard]] Planes inpaint_layers(const Header& header, const std::vector<Layer>& layers,
                                    ThreadPool& pool);

[[nodiscard]] bool points_part_fits(const Code& code);
void decode_points_part(Decoding& decoding);
void describe_points_part(Decoding& decoding, FileInfo& info);
void mark_points_part(Decoding& decoding, StoredMask& mask);

}  // namespace stipple
