#include "encoder/input/source.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <string>

#include "codec/base/colour.h"
#include "codec/base/plane_math.h"
#include "codec/base/portable_math.h"
#include "codec/base/samples.h"
#include "decoder/opacity/opacity.h"
#include "decoder/points/inpainter.h"
#include "encoder/holes/fill_holes.h"
#include "format/edges/tile.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// From a map's brightness, with a mean of 1.
Plane importance_weights(const Image& map, Size size, ThreadPool& pool) {
  if (Size{map.width, map.height} != size) {
    throw Error(ErrorCode::invalid_argument,
                "the importance map is " + std::to_string(map.width) + "x" +
                    std::to_string(map.height) + " and the image " + std::to_string(size.width) +
                    "x" + std::to_string(size.height) + "; give one of the same size");
  }
  constexpr float kDoublingsToWhite = 4;
  Planes planes = to_planes(map, pool);
  if (map.channels >= 3) rgb_to_opponent(planes, pool);
  Plane& weights = planes[0];
  double sum = 0;
  for (int y = 0; y < size.height; ++y) {
    for (float& value : std::span(weights.row(y), size.width)) {
      const float brightness = value > 0 ? std::min(value / kWhite, 1.0F) : 0;
      value = static_cast<float>(portable::exp2(kDoublingsToWhite * brightness));
      sum += value;
    }
  }
  combine(static_cast<float>(static_cast<double>(size.area()) / sum), weights, 0, weights, weights,
          pool);
  return std::move(weights);
}

// The samples that have no say in the lossy parts: holes, hidden colour, and an alpha that its map
// gives in full.
HoleMap unseen_samples(const Original& original) {
  const HoleMap& opacity = original.opacity();
  HoleMap unseen = original.holes();
  if (opacity.values.empty()) return unseen;
  constexpr std::uint8_t kTransparent = 1;
  const int channels = original.header().channels;
  const bool is_binary = std::ranges::count(opacity.kinds, 0) == 0;
  unseen.values.resize(std::max<std::size_t>(unseen.values.size(), 1));
  unseen.kinds.resize(original.samples().sample_count());
  auto pixel = unseen.kinds.begin();
  for (const std::uint8_t kind : opacity.kinds) {
    if (kind == kTransparent && original.holes().values.empty() && !original.survey().keeps_hidden)
      std::fill_n(pixel, channels - 1, 1);
    if (is_binary) pixel[channels - 1] = 1;
    pixel += channels;
  }
  return unseen;
}

// Gives no weight to a pixel whose colours are all unseen.
void ignore_unseen(const HoleMap& unseen, bool has_alpha, Source& source) {
  const auto [width, height] = source.header().size;
  const int channels = source.header().channels;
  const int colours = has_alpha ? channels - 1 : channels;
  auto kind = unseen.kinds.begin();
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x, kind += channels) {
      if (std::count(kind, kind + colours, 0) != 0) continue;
      if (!source.weights) source.weights.emplace(source.header().size).fill(1);
      source.weights->at(x, y) = 0;
    }
  }
}

}  // namespace

Planes Source::planes() const {
  Planes all;
  for (const LayerTarget& layer : layers) {
    for (const Plane& plane : layer.full) all.push_back(plane.clone());
  }
  return all;
}

std::vector<LayerTarget> layers_of(Planes planes) {
  std::vector<LayerTarget> layers;
  auto next = planes.begin();
  for (const Role role : roles_of(static_cast<int>(planes.size()))) {
    LayerTarget& layer = layers.emplace_back();
    layer.role = role;
    // An error in luma or chroma is one in three samples.
    if (role == Role::alpha && planes.size() > 3) layer.importance = 1.0F / 3;
    for (int plane = 0; plane < plane_count(role); ++plane)
      layer.full.push_back(std::move(*next++));
  }
  return layers;
}

Source analyse(const Original& original, const std::optional<Image>& importance, ThreadPool& pool) {
  const Image& samples = original.samples();
  const HoleMap unseen = unseen_samples(original);
  Planes planes = unseen.values.empty() ? to_planes(samples, pool)
                                        : to_planes(fill_holes(samples, unseen), pool);
  if (samples.channels >= 3) rgb_to_opponent(planes, pool);
  Source source{original.skeleton(pool), layers_of(std::move(planes))};
  if (importance) {
    const Plane& weights =
        source.weights.emplace(importance_weights(*importance, source.header().size, pool));
    source.typical_weight = static_cast<float>(
        std::sqrt(dot(weights, weights, pool) / static_cast<double>(samples.pixel_count())));
  }
  if (!unseen.values.empty()) ignore_unseen(unseen, original.survey().has_alpha(), source);
  return source;
}

Source over_edges(const Source& source, Streams edges, Planes decoded, ThreadPool& pool) {
  Source rest{source.skeleton, layers_of(source.planes()), std::nullopt, source.typical_weight,
              std::move(decoded)};
  rest.skeleton[kEdgesPart] = std::move(edges);
  if (source.weights) rest.weights = source.weights->clone();
  Plane middle(source.header().size);
  auto under = rest.base.begin();
  for (LayerTarget& layer : rest.layers) {
    middle.fill(middle_of(layer.role));
    for (Plane& plane : layer.full) {
      combine(1, plane, -1, *under++, plane, pool);
      for (int y = 0; y < plane.height() && rest.weights; ++y) {
        // Edges leave the holes black.
        for (int x = 0; x < plane.width(); ++x)
          plane.at(x, y) *= rest.weights->at(x, y) > 0 ? 1.0F : 0.0F;
      }
      combine(1, plane, 1, middle, plane, pool);
    }
  }
  return rest;
}

double weighted_error(const Source& source, const Planes& planes, ThreadPool& pool) {
  Plane miss(source.header().size);
  Plane weighted(source.weights ? miss.size() : Size{});
  double error = 0;
  auto plane = planes.begin();
  for (const LayerTarget& layer : source.layers) {
    for (const Plane& wanted : layer.full) {
      combine(1, *plane++, -1, wanted, miss, pool);
      if (source.weights) multiply(miss, *source.weights, weighted, pool);
      error += layer.importance * dot(miss, source.weights ? weighted : miss, pool);
    }
  }
  return error;
}

}  // namespace stipple
