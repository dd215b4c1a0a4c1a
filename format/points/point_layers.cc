// The first stream holds each layer's settings. The points of a small layer follow its settings.
// Those of a large one are cut into strips, each a stream of its own, so that threads can share
// them.

#include "format/points/point_layers.h"

#include "format/entropy/binarisations.h"
#include "format/points/priors.h"

namespace stipple {
namespace {

struct Strip {
  std::size_t layer = 0;
  int top = 0;
  int bottom = 0;
};

// Large enough that learning the models afresh costs little. No strip ends just above the last
// row, which the lattice's last line may have moved to.
std::vector<Strip> strips_of(std::size_t layer, Size grid) {
  constexpr int kPixels = 1 << 19;
  constexpr int kRowMultiple = 16;
  const int rows = std::max(4, kPixels / grid.width / kRowMultiple) * kRowMultiple;
  std::vector<Strip> strips;
  for (int top = 0; top == 0 || top + rows / 2 < grid.height; top += rows)
    strips.push_back({layer, top, top + rows});
  strips.back().bottom = grid.height;
  return strips;
}

template <class Coder, class MaybeConstLayer>
void code_points(Coder& coder, Size image, const Strip& strip, MaybeConstLayer& part) {
  const Size grid = part.settings.grid(image);
  LogisticModel mask_model = kPriors.mask_model(part.settings);
  code_mask(coder, mask_model, grid, strip.top, strip.bottom, part);
  LogisticModel level_model = kPriors.level_model(part.settings);
  code_levels(coder, level_model, grid, part);
}

template <class Coder>
LayerSettings code_settings(Coder& coder, LayerSettings settings) {
  settings.halved = code_flag(coder, settings.halved);
  settings.lattice.index = code_choice(coder, settings.lattice.index, Lattice::kCount);
  settings.quantiser.fineness =
      code_choice(coder, settings.quantiser.fineness, Quantiser::kFinest + 1);
  settings.contrast = code_choice(coder, settings.contrast, LayerSettings::kContrasts);
  settings.release = code_choice(coder, settings.release, LayerSettings::kReleases);
  return settings;
}

std::span<const Point> points_in(const Layer& layer, const Strip& strip) {
  const auto row = [&](int y) {
    return std::lower_bound(layer.points.begin(), layer.points.end(), Point{0, y}, in_raster_order);
  };
  return {std::to_address(row(strip.top)), std::to_address(row(strip.bottom))};
}

// Returns the strips that have streams of their own.
template <class Coder, class MaybeConstLayers>
std::vector<Strip> code_layers(Coder& coder, Size image, MaybeConstLayers& layers) {
  std::vector<Strip> separate;
  for (std::size_t index = 0; index < layers.size(); ++index) {
    auto& layer = layers[index];
    if (code_flag(coder, layer.points.empty())) continue;
    const LayerSettings settings = code_settings(coder, layer.settings);
    if constexpr (Coder::kDecodes) layer.settings = settings;
    const std::vector<Strip> strips = strips_of(index, settings.grid(image));
    if (strips.size() == 1) {
      code_points(coder, image, strips[0], layer);
      continue;
    }
    for (const Strip& strip : strips) {
      if (code_flag(coder, !points_in(layer, strip).empty())) separate.push_back(strip);
    }
  }
  return separate;
}

}  // namespace

Streams write_point_layers(Size image, const std::vector<Layer>& layers, ThreadPool& pool) {
  RangeEncoder first;
  const std::vector<Strip> strips = code_layers(first, image, layers);
  Streams streams(1 + strips.size());
  streams[0] = std::move(first).finish();
  pool.run(static_cast<int>(strips.size()), [&](int index) {
    const Layer& layer = layers[strips[index].layer];
    const std::span<const Point> points = points_in(layer, strips[index]);
    const Layer part{layer.settings, {points.begin(), points.end()}};
    RangeEncoder coder;
    code_points(coder, image, strips[index], part);
    streams[1 + index] = std::move(coder).finish();
  });
  return streams;
}

std::vector<Layer> read_point_layers(const Header& header, const Streams& streams,
                                     ThreadPool& pool) {
  RangeDecoder first(streams[0]);
  std::vector<Layer> layers;
  for (const Role role : roles_of(header.channels)) layers.emplace_back().settings.role = role;
  const std::vector<Strip> strips = code_layers(first, header.size, layers);
  if (streams.size() != 1 + strips.size())
    throw Error(ErrorCode::damaged_file, "the file is damaged: it has the wrong number of streams");
  std::vector<Layer> parts(strips.size());
  pool.run(static_cast<int>(strips.size()), [&](int index) {
    RangeDecoder coder(streams[1 + index]);
    parts[index].settings = layers[strips[index].layer].settings;
    code_points(coder, header.size, strips[index], parts[index]);
  });
  for (std::size_t index = 0; index < strips.size(); ++index) {
    std::vector<Point>& points = layers[strips[index].layer].points;
    points.insert(points.end(), parts[index].points.begin(), parts[index].points.end());
  }
  return layers;
}

}  // namespace stipple
