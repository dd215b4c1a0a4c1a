#include "encoder/means/aims.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "codec/base/plane_math.h"
#include "decoder/means/descent.h"

namespace stipple {
namespace {

// Fitted on the training photographs: how far the aims lean, and the size in steps at which a
// detail is as likely to be stored as not.
constexpr float kLean = 0.85F;
constexpr float kStoredSteps = 0.65F;

// For the first two directions, the part of each detail that neither the guess nor a coefficient
// gives.
Planes missed_details(const Plane& means, const Plane& fine, DetailTaps taps, float step,
                      ThreadPool& pool) {
  Planes missed;
  while (missed.size() < 2) missed.emplace_back(means.size(), pool);
  const float per_stored = 1 / (kStoredSteps * step);
  pool.for_bands(means.size(), [&](int top, int bottom) {
    std::vector<float> diagonal(means.width() + kMaxLanes);
    for (int y = top; y < bottom; ++y) {
      surprise_rows(means, fine, y, taps, {missed[0].row(y), missed[1].row(y), diagonal.data()});
      for (Plane& plane : missed) {
        for (float& miss : std::span(plane.row(y), means.width()))
          miss *= std::min(std::max(1.5F - std::abs(miss) * per_stored, 0.0F), 1.0F);
        clear_tail(plane.row(y), means.width());
      }
    }
  });
  return missed;
}

// The adjoint of the guess.
void lean(const Planes& missed, DetailTaps taps, Plane& means, ThreadPool& pool) {
  const std::ptrdiff_t down = means.stride();
  pool.for_bands(means.size(), [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) {
      const float* level = missed[0].row(y);
      const float* upright = missed[1].row(y);
      for (float& mean : std::span(means.row(y), means.width())) {
        mean +=
            kLean * (taps.near * (level[1] - level[-1] + upright[down] - upright[-down]) +
                     taps.far * (level[2] - level[-2] + upright[2 * down] - upright[-2 * down]));
        ++level;
        ++upright;
      }
    }
  });
}

}  // namespace

Planes aims_for(Plane plane, DetailTaps taps, const std::vector<float>& steps, ThreadPool& pool) {
  Planes aims;
  mirror_border(aims.emplace_back(std::move(plane)));
  for (std::size_t depth = 0; depth + 1 < steps.size(); ++depth) {
    Plane means = means_of(aims.back(), pool);
    lean(missed_details(means, aims.back(), taps, steps[depth], pool), taps, means, pool);
    mirror_border(means);
    aims.push_back(std::move(means));
  }
  return aims;
}

int best_turn(const Planes& chroma) {
  constexpr int kApart = 4;  // Differences over this distance stand for the detail that is stored.
  const auto [width, height] = chroma[0].size();
  double first2 = 0;
  double second2 = 0;
  double both = 0;
  const auto add = [&](int x, int y, int other_x, int other_y) {
    const double first = chroma[0].at(x, y) - chroma[0].at(other_x, other_y);
    const double second = chroma[1].at(x, y) - chroma[1].at(other_x, other_y);
    first2 += first * first;
    second2 += second * second;
    both += first * second;
  };
  for (int y = 0; y < height; y += 2) {
    for (int x = 0; x < width; x += 2) {
      add(x, y, std::max(x - kApart, 0), y);
      add(x, y, x, std::max(y - kApart, 0));
    }
  }
  const auto energy = [&](int turn) {
    const auto [cosine, sine] = turn_direction(turn);
    return cosine * cosine * first2 + sine * sine * second2 + 2 * cosine * sine * both;
  };
  int best = 0;
  for (int turn = 1; turn < MeansSettings::kTurns; ++turn) {
    if (energy(turn) > energy(best)) best = turn;
  }
  return best;
}

}  // namespace stipple
