// The first section holds the header and each layer's settings. The points of a small layer follow
// its settings. Those of a large one are cut into strips, each a section of its own, so that
// threads can share them.

#include "format/file.h"

#include "codec/checks.h"
#include "codec/thread_pool.h"
#include "format/container.h"
#include "format/header_syntax.h"
#include "format/priors.h"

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

std::span<const Point> points_in(const Layer& layer, const Strip& strip) {
  const auto row = [&](int y) {
    return std::lower_bound(layer.points.begin(), layer.points.end(), Point{0, y}, in_raster_order);
  };
  return {row(strip.top), row(strip.bottom)};
}

// Returns the strips that have sections of their own.
template <class Coder, class MaybeConstCode>
std::vector<Strip> code_layers(Coder& coder, MaybeConstCode& code) {
  std::vector<Strip> separate;
  for (std::size_t index = 0; index < code.layers.size(); ++index) {
    auto& layer = code.layers[index];
    if (code_kind(coder, layer.points.empty() ? LayerKind::empty : LayerKind::points) ==
        LayerKind::empty)
      continue;
    const LayerSettings settings = code_settings(coder, layer.settings);
    if constexpr (Coder::kDecodes) layer.settings = settings;
    const std::vector<Strip> strips = strips_of(index, settings.grid(code.header.size));
    if (strips.size() == 1) {
      code_points(coder, code.header.size, strips[0], layer);
      continue;
    }
    for (const Strip& strip : strips) {
      if (code_flag(coder, !points_in(layer, strip).empty())) separate.push_back(strip);
    }
  }
  return separate;
}

}  // namespace

std::vector<std::uint8_t> write_code(const Code& code, ThreadPool& pool) {
  RangeEncoder first;
  code_header(first, code.header);
  const std::vector<Strip> strips = code_layers(first, code);
  std::vector<std::vector<std::uint8_t>> sections(1 + strips.size());
  sections[0] = std::move(first).finish();
  pool.run(static_cast<int>(strips.size()), [&](int index) {
    const Layer& layer = code.layers[strips[index].layer];
    const std::span<const Point> points = points_in(layer, strips[index]);
    const Layer part{layer.settings, {points.begin(), points.end()}};
    RangeEncoder coder;
    code_points(coder, code.header.size, strips[index], part);
    sections[1 + index] = std::move(coder).finish();
  });
  return wrap(sections);
}

Code read_code(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const std::vector<std::span<const std::uint8_t>> sections = unwrap(file);
  RangeDecoder first(sections[0]);
  Code code{code_header(first, {}), {}};
  check_size(code.header.size.width, code.header.size.height, runtime);
  for (const Role role : roles_of(code.header.channels))
    code.layers.emplace_back().settings.role = role;
  const std::vector<Strip> strips = code_layers(first, code);
  if (sections.size() != 1 + strips.size()) {
    throw Error(ErrorCode::damaged_file,
                "the file is damaged: it has the wrong number of sections");
  }
  std::vector<Layer> parts(strips.size());
  ThreadPool(runtime.threads).run(static_cast<int>(strips.size()), [&](int index) {
    RangeDecoder coder(sections[1 + index]);
    parts[index].settings = code.layers[strips[index].layer].settings;
    code_points(coder, code.header.size, strips[index], parts[index]);
  });
  for (std::size_t index = 0; index < strips.size(); ++index) {
    std::vector<Point>& points = code.layers[strips[index].layer].points;
    points.insert(points.end(), parts[index].points.begin(), parts[index].points.end());
  }
  return code;
}

}  // namespace stipple
