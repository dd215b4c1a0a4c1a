#include "encoder/points/splice.h"

#include <cstdint>

namespace stipple {
namespace {

// Counts pixels in raster order, with each pixel's layers next to each other.
std::uint64_t place_of(const Point& point, const PointCode& code, std::size_t layer) {
  const std::uint64_t scale = code.layers[layer].settings.halved ? 2 : 1;
  return (point.y * scale * (code.header().size.width + 1) + point.x * scale) * code.layers.size() +
         layer;
}

PointCode splice(const PointCode& top, const PointCode& rest, std::uint64_t seam) {
  PointCode code = top;
  for (std::size_t layer = 0; layer < code.layers.size(); ++layer) {
    std::vector<Point>& points = code.layers[layer].points;
    std::erase_if(points, [&](const Point& point) { return place_of(point, code, layer) >= seam; });
    for (const Point& point : rest.layers[layer].points) {
      if (place_of(point, code, layer) >= seam) points.push_back(point);
    }
  }
  return code;
}

}  // namespace

PointCode splice_to_goal(const PointCode& allowed, const PointCode& beyond, const Goal& goal,
                         ThreadPool& pool) {
  const Size size = allowed.header().size;
  std::uint64_t low = 0;
  std::uint64_t high = Size{size.width + 1, size.height + 1}.area() * allowed.layers.size();
  while (high - low > 1) {
    const std::uint64_t seam = (low + high) / 2;
    PointCode code = splice(beyond, allowed, seam);
    const Goal::Verdict verdict = goal.judge(code.written(pool), pool);
    if (verdict.hit) return code;
    (verdict.allowed ? low : high) = seam;
  }
  return splice(beyond, allowed, low);
}

}  // namespace stipple
