#include "decoder/reconstruct.h"

#include <algorithm>
#include <limits>

#include "codec/colour.h"
#include "codec/samples.h"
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

Image to_image(const Header& header, const Planes& planes, ThreadPool& pool) {
  const auto [width, height] = header.size;
  Image image = header.is_float ? Image::floats(width, height, header.channels)
                                : Image::integers(width, height, header.channels, header.max_value);
  write_samples(planes, image, pool);
  if (auto* samples = std::get_if<std::vector<float>>(&image.samples)) {
    constexpr float kLargest = std::numeric_limits<float>::max();  // An overshoot must stay finite.
    for (float& sample : *samples)
      sample =
          std::clamp(header.black + sample * (header.white - header.black), -kLargest, kLargest);
  }
  return image;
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

Image reconstruct(const Code& code, ThreadPool& pool) {
  Planes planes;
  for (const Layer& layer : code.layers) {
    const auto guide = planes.empty() ? std::nullopt : guide_for(layer.settings, planes[0], pool);
    for (Plane& plane : inpaint_layer(code.header, layer, guide, pool)) {
      planes.push_back(at_full_size(std::move(plane), layer.settings, code.header.size, pool));
    }
  }
  if (code.header.channels >= 3) opponent_to_rgb(planes, pool);
  return to_image(code.header, planes, pool);
}

}  // namespace stipple
