#include "bench/speed/problem.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <utility>

#include "codec/base/random.h"

namespace stipple::bench {

Problem::Problem(int side, double density) : image({side, side}), known({side, side}) {
  Random random(1);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const double wave = std::sin(x / 23.0 + 2 * std::sin(y / 41.0)) * std::cos(y / 17.0);
      image.at(x, y) = static_cast<float>((wave > 0.3 ? 170 : 80) + 50 * wave + 20 * random.unit());
      known.at(x, y) = random.unit() < density ? 1 : 0;
    }
  }
}

Plane Problem::solve(const DiffusionSettings& settings, int threads) const {
  ThreadPool pool(threads);
  Planes u;
  u.push_back(image.clone());
  const auto diffusion = make_diffusion(settings, image.size(), 1, pool);
  diffusion->set_mask(known);
  diffusion->solve(u, [](double) {});
  return std::move(u[0]);
}

double best_time(const std::function<void()>& work) {
  constexpr int kRuns = 5;
  double best = std::numeric_limits<double>::infinity();
  for (int run = 0; run < kRuns; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best = std::min(best, taken.count());
  }
  return best;
}

}  // namespace stipple::bench
