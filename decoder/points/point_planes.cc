#include "decoder/point_planes.h"

#include "codec/transfer.h"
#include "decoder/inpainter.h"

namespace stipple {
namespace {

Plane at_full_size(Plane plane, const LayerSettings& settings, Size size, ThreadPool& pool) {
  if (!settings.halved) return plane;
  Plane full(size);
  prolong(plane, full, pool);
  return full;
}

}  // namespace

std::optional<Plane> guide_for(const LayerSettings& settings, const Plane& luma, ThreadPool& pool) {
  if (settings.role != Role::chroma) return std::nullopt;
  return settings.halved ? reduce(luma, pool) : luma.clone();
}

Planes inpaint_layer(const Header& header, const Layer& layer, const std::optional<Plane>& guide,
                     ThreadPool& pool) {
  const InpainterSetup setup{layer.settings.grid(header.size), layer.settings,
                             guide ? &*guide : nullptr};
  return std::move(make_inpainter(header.mode, setup, pool)->inpaint(to_anchors(layer), pool));
}

Planes inpaint_layers(const Code& code, ThreadPool& pool) {
  Planes planes;
  for (const Layer& layer : code.layers) {
    const auto guide = planes.empty() ? std::nullopt : guide_for(layer.settings, planes[0], pool);
    for (Plane& plane : inpaint_layer(code.header, layer, guide, pool)) {
      planes.push_back(at_full_size(std::move(plane), layer.settings, code.header.size, pool));
    }
  }
  return planes;
}

}  // namespace stipple
