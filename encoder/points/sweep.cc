#include "encoder/points/sweep.h"

#include <algorithm>
#include <cmath>

#include "codec/base/plane_math.h"
#include "codec/pde/transfer.h"
#include "decoder/points/points.h"
#include "encoder/points/trials.h"

namespace stipple {
namespace {

// Windows start on multiples of this, so that they share the image's lattice and coarser grids.
constexpr int kAlignment = 16;
// A window is about this wide, or so many mean distances between points if that is more.
constexpr int kWindowSide = 224;
constexpr float kWindowSpacings = 20;
// Beyond this many, the points shield a move from the window's border.
constexpr float kMarginSpacings = 3;

int aligned(float length) {
  return (static_cast<int>(length) + kAlignment - 1) / kAlignment * kAlignment;
}

// 0, the places where one side is cut, and its length.
std::vector<int> cuts(int length, int parts, Random& random) {
  std::vector<int> places{0};
  const int part = length / parts;
  const int jitter = std::max(part / 8, kAlignment);
  for (int i = 1; i < parts; ++i) {
    const int place = i * part + random.between(-jitter, jitter) + kAlignment / 2;
    places.push_back(place / kAlignment * kAlignment);
  }
  places.push_back(length);
  return places;
}

struct Task {
  int layer = 0;
  Rect outer;
  Rect inner;
  std::uint64_t seed = 0;
  std::vector<Point> result;
};

void add_tasks(int index, Size grid, std::size_t points, Random& random, std::vector<Task>& tasks) {
  const float spacing = std::sqrt(static_cast<float>(grid.area()) / static_cast<float>(points + 1));
  const int side = std::max(kWindowSide, aligned(kWindowSpacings * spacing));
  const int margin = aligned(kMarginSpacings * spacing);
  const int columns = (grid.width + random.below(side)) / side;
  const int rows = (grid.height + random.below(side)) / side;
  Size parts{std::max(columns, 1), std::max(rows, 1)};
  // Two threads want two windows, unless their margins would eat the gain.
  if (parts.area() == 1 && grid.area() >= Size{side, side / 2}.area()) {
    ++(random.below(grid.width + grid.height) < grid.width ? parts.width : parts.height);
  }
  const std::vector<int> xs = cuts(grid.width, parts.width, random);
  const std::vector<int> ys = cuts(grid.height, parts.height, random);
  for (int row = 0; row < parts.height; ++row) {
    for (int column = 0; column < parts.width; ++column) {
      const Rect inner{xs[column], ys[row], xs[column + 1], ys[row + 1]};
      const Rect outer{std::max(inner.left - margin, 0), std::max(inner.top - margin, 0),
                       std::min(inner.right + margin, grid.width),
                       std::min(inner.bottom + margin, grid.height)};
      tasks.push_back({index, outer, inner, random.next(), {}});
    }
  }
}

}  // namespace

void sweep(const Source& source, const SweepPlan& plan, PointCode& code, Random& random,
           ThreadPool& pool) {
  const std::size_t layers = code.layers.size();
  std::vector<std::optional<Plane>> guides(layers);
  std::vector<Planes> errors(layers);
  std::vector<Task> tasks;
  const Plane halved_weights =
      source.weights && layers > 1 ? reduce(*source.weights, pool) : Plane();
  for (std::size_t i = 0; i < layers; ++i) {
    const Layer& layer = code.layers[i];
    if (i > 0) guides[i] = guide_for(layer.settings, errors[0][0], pool);
    errors[i] = inpaint_layer(code.header(), layer, guides[i], pool);
    add_tasks(static_cast<int>(i), errors[i][0].size(), layer.points.size(), random, tasks);
  }
  for (std::size_t i = 0; i < layers; ++i) {
    const Planes& target = source.layers[i].planes(code.layers[i].settings);
    for (std::size_t plane = 0; plane < target.size(); ++plane) {
      combine(1, errors[i][plane], -1, target[plane], errors[i][plane], pool);
    }
  }

  pool.run(static_cast<int>(tasks.size()), [&](int index) {
    Task& task = tasks[index];
    const Layer& layer = code.layers[task.layer];
    const auto lambda =
        static_cast<float>(plan.lambda) / source.layers[task.layer].weight(layer.settings);
    Random own_random(task.seed);
    const Plane* weights = nullptr;
    if (source.weights) weights = layer.settings.halved ? &halved_weights : &*source.weights;
    Window window({code.header().mode, layer, guides[task.layer], errors[task.layer], weights},
                  task.outer, task.inner);
    refit_levels(window, lambda, plan.refits, own_random);
    for (int round = 0; round < plan.rounds; ++round)
      try_moves(window, lambda, plan.round, own_random);
    task.result = window.inner_points();
  });

  for (Layer& layer : code.layers) layer.points.clear();
  for (const Task& task : tasks) {
    std::vector<Point>& points = code.layers[task.layer].points;
    points.insert(points.end(), task.result.begin(), task.result.end());
  }
  for (Layer& layer : code.layers)
    std::sort(layer.points.begin(), layer.points.end(), in_raster_order);
}

}  // namespace stipple
