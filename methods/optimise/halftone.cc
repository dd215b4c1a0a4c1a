#include "methods/optimise/halftone.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "codec/base/plane_math.h"

namespace stipple {
namespace {

struct Particle {
  float x;
  float y;
};

bool inside(Size size, int x, int y) {
  return x >= 0 && x < size.width && y >= 0 && y < size.height;
}

// Calls visit(x, y, weight) for the four pixels that interpolate a particle.
template <class Visit>
void for_corners(const Particle& particle, Size size, const Visit& visit) {
  const int left = static_cast<int>(particle.x);
  const int top = static_cast<int>(particle.y);
  const int right = std::min(left + 1, size.width - 1);
  const int bottom = std::min(top + 1, size.height - 1);
  const float along = particle.x - static_cast<float>(left);
  const float down = particle.y - static_cast<float>(top);
  visit(left, top, (1 - along) * (1 - down));
  visit(right, top, along * (1 - down));
  visit(left, bottom, (1 - along) * down);
  visit(right, bottom, along * down);
}

// Moves a particle downhill, by at most a pixel along each axis.
void drift(Particle& particle, const Plane& potential, const Plane& density, float least_density,
           Particle shake) {
  const auto [width, height] = potential.size();
  Particle force{0, 0};
  float local_density = least_density;
  for_corners(particle, potential.size(), [&, w = width, h = height](int x, int y, float weight) {
    force.x +=
        weight * (potential.at(std::max(x - 1, 0), y) - potential.at(std::min(x + 1, w - 1), y));
    force.y +=
        weight * (potential.at(x, std::max(y - 1, 0)) - potential.at(x, std::min(y + 1, h - 1)));
    local_density += weight * density.at(x, y);
  });
  // A step of force / density would cancel a smooth excess of charge at once. Half of it is stable,
  // and the differences above are twice the force.
  const float step = 0.25F / local_density;
  const auto moved = [](float from, float by, int length) {
    return std::clamp(from + std::clamp(by, -1.0F, 1.0F), 0.0F, static_cast<float>(length - 1));
  };
  particle = {moved(particle.x, step * force.x + shake.x, width),
              moved(particle.y, step * force.y + shake.y, height)};
}

// Searches squares of growing size around the particle.
Point take_nearest_free(const Particle& particle, Plane& taken) {
  const auto centre_x = static_cast<int>(std::lround(particle.x));
  const auto centre_y = static_cast<int>(std::lround(particle.y));
  for (int ring = 0;; ++ring) {
    for (int dy = -ring; dy <= ring; ++dy) {
      for (int dx = -ring; dx <= ring; dx += std::abs(dy) == ring ? 1 : 2 * ring) {
        const Point point{centre_x + dx, centre_y + dy};
        if (!inside(taken.size(), point.x, point.y) || taken.at(point.x, point.y) != 0) continue;
        taken.at(point.x, point.y) = 1;
        return point;
      }
    }
  }
}

}  // namespace

std::vector<Point> floyd_steinberg(const Plane& density) {
  struct Share {
    int ahead;
    int down;
    float weight;
  };
  constexpr std::array<Share, 4> kShares{{{1, 0, 7}, {-1, 1, 3}, {0, 1, 5}, {1, 1, 1}}};
  const Size size = density.size();
  Plane owed = density.clone();
  std::vector<Point> points;
  for (int y = 0; y < size.height; ++y) {
    const int heading = y % 2 == 0 ? 1 : -1;
    for (int x = heading > 0 ? 0 : size.width - 1; inside(size, x, y); x += heading) {
      float error = owed.at(x, y);
      if (error >= 0.5F) {
        points.push_back({x, y});
        error -= 1;
      }
      float total = 0;
      for (const auto& [ahead, down, weight] : kShares) {
        if (inside(size, x + heading * ahead, y + down)) total += weight;
      }
      for (const auto& [ahead, down, weight] : kShares) {
        if (!inside(size, x + heading * ahead, y + down)) continue;
        owed.at(x + heading * ahead, y + down) += error * weight / total;
      }
    }
  }
  return points;
}

// The forces come from a Poisson solve on the pixel grid, so that a step costs the same as a few
// V-cycles, and not the square of the number of points.
std::vector<Point> electrostatic(const Plane& density, const std::vector<Point>& start,
                                 Random& random, ThreadPool& pool, const Progress& progress) {
  constexpr int kSteps = 300;
  // In pixels, fading to none. It frees particles from poor local minima.
  constexpr float kShake = 1;
  constexpr Stop kWarmSolve{0, 2};
  const Size size = density.size();
  const float mean_density = static_cast<float>(start.size()) / static_cast<float>(size.area());
  std::vector<Particle> particles;
  particles.reserve(start.size());
  for (const Point& point : start) {
    particles.push_back({static_cast<float>(point.x), static_cast<float>(point.y)});
  }
  // The charges cancel, so earthing one pixel only fixes the potential's level.
  Plane earthed(size);
  earthed.at(0, 0) = 1;
  const auto poisson = make_diffusion({}, size, 1, pool);
  poisson->set_mask(earthed);
  Planes charge = make_planes(size, 1);
  Planes potential = make_planes(size, 1);
  for (int step = 0; step < kSteps; ++step) {
    const float done = static_cast<float>(step) / kSteps;
    progress(done);
    combine(-1, density, 0, density, charge[0], pool);
    for (const Particle& particle : particles) {
      for_corners(particle, size,
                  [&](int x, int y, float weight) { charge[0].at(x, y) += weight; });
    }
    poisson->solve_adjoint(charge, potential, kWarmSolve);
    const auto shake = [&] { return kShake * (1 - done) * (2 * random.unit() - 1); };
    for (Particle& particle : particles) {
      drift(particle, potential[0], density, mean_density, {shake(), shake()});
    }
  }
  Plane taken(size);
  std::vector<Point> points;
  points.reserve(particles.size());
  for (const Particle& particle : particles) points.push_back(take_nearest_free(particle, taken));
  return points;
}

}  // namespace stipple
