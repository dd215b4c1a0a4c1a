#include "methods/optimise/select.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "encoder/search/cells.h"

namespace stipple {
namespace {

struct Scored {
  float score;
  Point point;

  // A total order, so that every library sorts alike.
  bool operator<(const Scored& other) const {
    return score != other.score ? score < other.score : in_raster_order(point, other.point);
  }
};

// Ranking pixels by their error needs no better than a grey level.
Stop ranking_stop(Mode mode) { return {1, mode == Mode::eed ? 4 : 2}; }

std::int64_t share_of(double share, std::int64_t whole) {
  return std::max<std::int64_t>(1, static_cast<std::int64_t>(share * static_cast<double>(whole)));
}

std::vector<int> grid_lines(int length, double spacing) {
  constexpr double kRounding = 1e-9;
  std::vector<int> lines;
  for (int i = 0; (i + 0.5) * spacing + kRounding < length; ++i) {
    lines.push_back(static_cast<int>((i + 0.5) * spacing + kRounding));
  }
  if (lines.empty()) lines.push_back(length / 2);
  return lines;
}

}  // namespace

void select_known(const Task& task, const Plane& known, Sketch& sketch) {
  for (int y = 0; y < known.height(); ++y) {
    for (int x = 0; x < known.width(); ++x) {
      if (known.at(x, y) != 0) sketch.add({x, y}, task);
    }
  }
}

void select_grid(const Task& task, double density, Sketch& sketch) {
  const auto [width, height] = task.size();
  // An image thinner than the spacing has one line, on which the points lie further apart.
  const double across = std::min<double>(1 / std::sqrt(density), std::min(width, height));
  const double along = 1 / (density * across);
  const std::vector<int> columns = grid_lines(width, width < height ? across : along);
  for (const int y : grid_lines(height, width < height ? along : across)) {
    for (const int x : columns) sketch.add({x, y}, task);
  }
}

void select_random(Task& task, std::int64_t count, Sketch& sketch) {
  while (std::ssize(sketch.points) < count) {
    const Point point = task.random_pixel();
    if (!sketch.has(point)) sketch.add(point, task);
  }
}

void sparsify(Task& task, std::int64_t count, double p, double q, Sketch& sketch,
              const Progress& progress) {
  select_grid(task, 1, sketch);
  std::vector<Scored> candidates;
  for (std::int64_t left = task.pixels(); left > count; left = std::ssize(sketch.points)) {
    progress(static_cast<double>(task.pixels() - left) /
             static_cast<double>(task.pixels() - count));
    candidates.resize(std::min(share_of(p, left), left - 1));
    for (Scored& candidate : candidates) {
      const int index = task.random.below(static_cast<int>(sketch.points.size()));
      candidate.point = sketch.points[index];
      sketch.remove(index);
    }
    task.diffusion->set_mask(sketch.known);
    task.diffusion->settle(sketch.u, ranking_stop(task.mode));
    for (Scored& candidate : candidates) {
      candidate.score = squared_distance(sketch.u, task.image, candidate.point);
    }
    std::vector<Scored> least_missed(std::min(share_of(q, std::ssize(candidates)), left - count));
    std::partial_sort_copy(candidates.begin(), candidates.end(), least_missed.begin(),
                           least_missed.end());
    for (const Scored& candidate : candidates) {
      if (least_missed.back() < candidate) sketch.add(candidate.point, task);
    }
  }
}

void densify(Task& task, std::int64_t count, Sketch& sketch, const Progress& progress) {
  constexpr double kGrowth = 0.05;  // Of the mask, in a round.
  constexpr int kCandidates = 100;  // For each new point.
  select_random(task, 1, sketch);
  std::vector<Scored> candidates;
  Cells cells(task.size());
  for (std::int64_t have = 1; have < count; have = std::ssize(sketch.points)) {
    progress(std::log(have) / std::log(count));
    task.diffusion->set_mask(sketch.known);
    task.diffusion->settle(sketch.u, ranking_stop(task.mode));
    const std::int64_t goal = std::min(count, have + share_of(kGrowth, have));
    const PointIndex index(task.size(), sketch.points);
    const auto gap2 = [&](const Point& point) {
      return static_cast<float>(index.nearest(point.x, point.y, -1).entries()[0].distance2);
    };
    candidates.clear();
    for (std::int64_t i = std::min(kCandidates * (goal - have), task.pixels()); i > 0; --i) {
      const Point point = task.random_pixel();
      if (sketch.has(point)) continue;
      // A new point mends its error over about the gap that it fills.
      const float area = gap2(point) + spacing2(index, point, task.size());
      candidates.push_back({-squared_distance(sketch.u, task.image, point) * area, point});
    }
    std::sort(candidates.begin(), candidates.end());
    cells.clear();
    for (const auto& [score, point] : candidates) {
      if (std::ssize(sketch.points) == goal) break;
      const Cells::Disc disc{point.x, point.y, std::sqrt(gap2(point))};
      if (!cells.is_free(disc)) continue;
      cells.claim(disc);
      sketch.add(point, task);
    }
  }
}

}  // namespace stipple
