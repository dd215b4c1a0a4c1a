#include "encoder/points/tonal.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "codec/base/plane_math.h"

#include "encoder/points/rate.h"
#include "encoder/search/point_index.h"

namespace stipple {
namespace {

// The sum of a response's squares over its sum.
constexpr float kEnergyPerArea = 0.45F;
// Neighbours that change together overshoot, so each round takes some points and damps them.
constexpr float kRefitShare = 0.5F;
constexpr float kRefitDamping = 0.7F;

double total_error(const Window& window, const Planes& planes) {
  const std::vector<float> errors = window.errors_of(planes);
  return std::accumulate(errors.begin(), errors.end(), 0.0);
}

}  // namespace

TonalModel::TonalModel(Window& window) {
  ThreadPool serial;
  const Planes& solved = window.solve(window.points());
  for (std::size_t plane = 0; plane < solved.size(); ++plane) {
    planes.push_back(solved[plane].clone());
    errors.emplace_back(window.size());
    combine(1, solved[plane], -1, window.target()[plane], errors[plane], serial);
    slopes[plane] = window.pull_back(errors[plane].clone());
  }
  Plane ones(window.size());
  ones.fill(1);
  areas = window.pull_back(std::move(ones));
  for (float& area : areas) area = std::max(area, 1.0F);
}

float TonalModel::change(int point, int plane, float by) const {
  return by * (2 * slopes[plane][point] + by * std::max(1.0F, kEnergyPerArea * areas[point]));
}

void refit_levels(Window& window, float lambda, int rounds, Random& random) {
  std::vector<Point>& points = window.points();
  const Quantiser quantiser = window.settings().quantiser;
  const float step = quantiser.step();
  const int max_level = quantiser.max_level();
  const PointIndex index(window.size(), points);
  float share = kRefitShare;
  for (int round = 0; round < rounds; ++round) {
    const TonalModel model(window);
    std::vector<Point> refitted = points;
    double extra_bits = 0;
    for (int i = 0; i < std::ssize(points); ++i) {
      const Point& point = points[i];
      if (random.unit() >= share || !window.may_change(point.x, point.y, 0)) continue;
      for (int plane = 0; plane < plane_count(window.settings().role); ++plane) {
        const float wanted =
            -model.slopes[plane][i] / (std::max(1.0F, kRefitDamping * model.areas[i]) * step);
        const int old_level = point.level[plane];
        const auto limit = static_cast<float>(max_level);
        const int level = static_cast<int>(
            std::round(std::clamp(static_cast<float>(old_level) + wanted, -limit, limit)));
        if (level == old_level) continue;
        const Neighbours near = index.nearest(point.x, point.y, i);
        const float bits =
            level_bits(near, points, plane, level) - level_bits(near, points, plane, old_level);
        if (window.weight_at(point.x, point.y) *
                    model.change(i, plane, static_cast<float>(level - old_level) * step) +
                lambda * bits >=
            0)
          continue;
        refitted[i].level[plane] = level;
        extra_bits += bits;
      }
    }
    if (total_error(window, window.solve(refitted)) + lambda * extra_bits <
        total_error(window, model.planes)) {
      points = std::move(refitted);
    } else {
      share /= 2;
    }
  }
}

}  // namespace stipple
