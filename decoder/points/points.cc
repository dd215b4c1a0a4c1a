#include "decoder/points/points.h"

#include "codec/pde/transfer.h"
#include "decoder/points/inpainter.h"
#include "format/means/means_syntax.h"
#include "format/points/point_layers.h"

namespace stipple {
namespace {

Plane at_full_size(Plane plane, const LayerSettings& settings, Size size, ThreadPool& pool) {
  if (!settings.halved) return plane;
  Plane full(size);
  prolong(plane, full, pool);
  return full;
}

LayerInfo describe_points(const Layer& layer, int channels) {
  const Role role = layer.settings.role;
  const std::array<const char*, 3> names{channels >= 3 ? "luma" : "grey", "chroma", "alpha"};
  LayerInfo info{names[static_cast<std::size_t>(role)], layer.points.size(), 0};
  for (int plane = 0; plane < plane_count(role) && !layer.points.empty(); ++plane) {
    const auto [low, high] = std::minmax_element(
        layer.points.begin(), layer.points.end(),
        [plane](const Point& a, const Point& b) { return a.level[plane] < b.level[plane]; });
    info.levels = std::max(info.levels, high->level[plane] - low->level[plane] + 1);
  }
  return info;
}

std::vector<Layer> layers_in(const Decoding& decoding) {
  return read_point_layers(decoding.header(), decoding.code[kPointsPart], decoding.pool);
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

Planes inpaint_layers(const Header& header, const std::vector<Layer>& layers, ThreadPool& pool) {
  Planes planes;
  for (const Layer& layer : layers) {
    const auto guide = planes.empty() ? std::nullopt : guide_for(layer.settings, planes[0], pool);
    for (Plane& plane : inpaint_layer(header, layer, guide, pool)) {
      planes.push_back(at_full_size(std::move(plane), layer.settings, header.size, pool));
    }
  }
  return planes;
}

bool points_part_fits(const Code& code) { return !code.has(kMeansPart); }

void decode_points_part(Decoding& decoding) {
  decoding.add_planes(inpaint_layers(decoding.header(), layers_in(decoding), decoding.pool));
}

void describe_points_part(Decoding& decoding, FileInfo& info) {
  info.samples = Samples::points;
  for (const Layer& layer : layers_in(decoding))
    info.layers.push_back(describe_points(layer, decoding.header().channels));
}

void mark_points_part(Decoding& decoding, StoredMask& mask) {
  for (const Layer& layer : layers_in(decoding)) {
    const int scale = layer.settings.halved ? 2 : 1;
    for (const Point& point : layer.points)
      mask.mark(layer.settings.role, point.x * scale, point.y * scale);
  }
}

}  // namespace stipple
