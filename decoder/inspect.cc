// What a file holds, for people to look at.

#include <algorithm>
#include <cmath>

#include "decoder/edges/edges.h"
#include "decoder/means/means.h"
#include "decoder/values/values.h"
#include "format/container.h"
#include "format/file.h"
#include "format/holes/holes.h"
#include "format/metadata_syntax.h"
#include "format/point_layers.h"
#include "format/residual/residual.h"
#include "stipple/decode.h"

namespace stipple {
namespace {

constexpr std::uint8_t kFirstLayerShade = 255;
constexpr std::uint8_t kEdgeShade = 192;
constexpr std::uint8_t kOtherLayerShade = 128;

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

std::vector<PartInfo> describe_parts(const Code& code, ThreadPool& pool) {
  std::vector<PartInfo> parts;
  const auto add = [&](const char* name, const Streams& streams) {
    if (!streams.empty()) parts.push_back({name, byte_count(streams)});
  };
  add("holes", code.holes);
  add("opacity", code.opacity);
  add("edges", code.edges);
  add("means", code.means);
  if (!code.layers.empty()) add("points", write_point_layers(code.header.size, code.layers, pool));
  add("residual", code.residual);
  add("values", code.values);
  add("metadata", code.metadata);
  return parts;
}

void describe_values(const ValueMap& map, FileInfo& info) {
  for (const auto [key, is_no_data] : map.specials) {
    const double value = number_of(map.type, key);
    const auto is_same = [&](double other) {
      return other == value || (std::isnan(other) && std::isnan(value));
    };
    if (is_no_data && std::ranges::none_of(info.no_data, is_same)) info.no_data.push_back(value);
  }
  if (map.bound)
    (map.bound->is_percent ? info.max_error_percent : info.max_error) = map.bound->value;
}

HoleMap holes_in(const Code& code, ThreadPool& pool) {
  return code.holes.empty() ? HoleMap() : read_holes(code.header, code.holes, pool);
}

}  // namespace

FileInfo inspect(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  const Header& header = code.header;
  const PixelLayout layout = decoded_layout(header);
  ThreadPool pool(runtime.threads);
  FileInfo info{.version = kFormatVersion,
                .width = header.size.width,
                .height = header.size.height,
                .channels = header.channels,
                .max_value = layout.max_value,
                .is_float = facts_of(layout.type).is_float(),
                .mode = header.mode,
                .parts = describe_parts(code, pool),
                .metadata = metadata_of(code),
                .type = layout.type};
  if (!code.means.empty()) info.samples = Samples::means;
  if (!code.layers.empty()) info.samples = Samples::points;
  for (const Layer& layer : code.layers)
    info.layers.push_back(describe_points(layer, header.channels));
  const HoleMap holes = holes_in(code, pool);
  if (const std::optional<ValueMap> map = value_map_of(code)) {
    describe_values(*map, info);
  } else {
    info.no_data.assign(holes.values.begin(), holes.values.end());
    if (!code.residual.empty()) info.max_error = read_tolerance(code.residual).max_error;
  }
  if (!code.edges.empty())
    info.segments = summarise_edges(header, holes, code.edges, pool).segments;
  return info;
}

Image stored_mask(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  ThreadPool pool(runtime.threads);
  const auto [width, height] = code.header.size;
  Image mask = Image::integers(width, height, 1);
  auto& samples = std::get<std::vector<std::uint8_t>>(mask.samples);
  if (!code.edges.empty()) {
    std::ranges::transform(
        summarise_edges(code.header, holes_in(code, pool), code.edges, pool).mask, samples.begin(),
        [](std::uint8_t is_edge) { return is_edge * kEdgeShade; });
  }
  const auto mark = [&, size = code.header.size](Role role, int x, int y) {
    std::uint8_t& sample = samples[Size{size.width, std::min(y, size.height - 1)}.area() +
                                   std::min(x, size.width - 1)];
    sample = std::max(sample, role == Role::luma ? kFirstLayerShade : kOtherLayerShade);
  };
  if (!code.means.empty()) std::ignore = decode_means(code.header, code.means, pool, mark);
  for (const Layer& layer : code.layers) {
    const int scale = layer.settings.halved ? 2 : 1;
    for (const Point& point : layer.points)
      mark(layer.settings.role, point.x * scale, point.y * scale);
  }
  return mask;
}

}  // namespace stipple
