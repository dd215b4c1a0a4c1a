// The analytic mask of Belhachmi et al.: points as dense as a power of the Laplacian's magnitude.

#include <algorithm>
#include <cmath>

#include "codec/base/plane_math.h"
#include "codec/base/portable_math.h"
#include "codec/pde/blur.h"
#include "codec/pde/laplace.h"
#include "codec/pde/multigrid/rows.h"
#include "methods/inpaint/diffusion/gaussian.h"
#include "methods/optimise/halftone.h"
#include "methods/optimise/select.h"

namespace stipple {
namespace {

Plane laplacian_power(const Task& task, const AnalyticParameters& parameters) {
  // Spreads the points evenly over a flat image, and is far below any real detail.
  constexpr double kFloor = 1e-12;
  const Laplace laplace(task.size());
  Plane smoothed(task.size());
  Plane laplacian(task.size());
  Plane result(task.size());
  for (const Plane& channel : task.image) {
    blur(channel, gaussian_taps(parameters.sigma), smoothed, task.pool);
    laplace.residual(smoothed, {}, laplacian, task.pool);
    multiply(laplacian, laplacian, laplacian, task.pool);
    combine(1, result, 1, laplacian, result, task.pool);
  }
  const double largest = largest_magnitude(result, task.pool) + kFloor;
  for (int y = 0; y < result.height(); ++y) {
    for (int x = 0; x < result.width(); ++x) {
      const double share = (result.at(x, y) + kFloor) / largest;
      result.at(x, y) = static_cast<float>(portable::pow(share, parameters.exponent / 2) + kFloor);
    }
  }
  return result;
}

// Scales the density to this sum. A pixel holds at most one point, and passes on the excess.
void normalise(Plane& density, std::int64_t count) {
  const auto for_each = [&](const auto& visit) {
    for (int y = 0; y < density.height(); ++y) {
      std::for_each(density.row(y), density.row(y) + density.width(), visit);
    }
  };
  for (bool clipped = true; clipped;) {
    auto wanted = static_cast<double>(count);
    double unsaturated = 0;
    for_each([&](float value) { value < 1 ? unsaturated += value : wanted -= 1; });
    clipped = false;
    for_each([&](float& value) {
      if (value >= 1) return;
      value = static_cast<float>(std::min(1.0, value * wanted / unsaturated));
      clipped = clipped || value >= 1;
    });
  }
}

}  // namespace

void select_analytic(Task& task, std::int64_t count, const AnalyticParameters& parameters,
                     Sketch& sketch, const Progress& progress) {
  Plane density = laplacian_power(task, parameters);
  combine(0.5F, density, 0, density, density, task.pool);  // So that no pixel starts saturated.
  normalise(density, count);
  std::vector<Point> points = floyd_steinberg(density);
  // Error diffusion may be a point or two off.
  task.random.shuffle(points);
  for (const Point& point : points) {
    if (std::ssize(sketch.points) < count) sketch.add(point, task);
  }
  select_random(task, count, sketch);
  if (parameters.halftone == Halftone::floyd_steinberg) return;
  points = electrostatic(density, sketch.points, task.random, task.pool, progress);
  sketch = Sketch(task);
  for (const Point& point : points) sketch.add(point, task);
}

}  // namespace stipple
