#include "decoder/edges/shading.h"

#include <cmath>

#include "codec/base/unroll.h"

namespace stipple::edges {

void Shading::prepare(std::span<const Patch> patches) {
  tree_.build(patches);
  regions_.resize(tree_.size());
  means_.resize(tree_.size());
  gradients_.resize(patches.size());
  for (int node = 0; node < tree_.size(); ++node)
    regions_[node].centre = centre_of(tree_[node].mass);
  for (int node = 0; node < tree_.size(); ++node) weigh_neighbours(node);
}

// Weighted least squares: far neighbours say less, and so do small ones, whose means are rough.
void Shading::weigh_neighbours(int node) {
  Region& region = regions_[node];
  for (int heading = kEast; heading <= kNorth; ++heading) {
    const int other = tree_[node].beside[heading];
    region.beside[heading] = other == HaarTree::kNone ? node : other;
  }
  const auto each = [&](const auto& value_of) {
    const auto [east, south, west, north] = region.beside;
    return ByHeading{value_of(east), value_of(south), value_of(west), value_of(north)};
  };
  const auto pixels_of = [&](int other) { return static_cast<float>(tree_[other].mass.pixels); };
  const ByHeading x = each([&](int other) { return regions_[other].centre.x; }) - region.centre.x;
  const ByHeading y = each([&](int other) { return regions_[other].centre.y; }) - region.centre.y;
  const ByHeading theirs = each(pixels_of);
  const ByHeading squared = x * x + y * y;
  const ByHeading weights =
      theirs / ((theirs + pixels_of(node)) * (squared > 0 ? squared : theirs));
  region.pull_x = x * weights;
  region.pull_y = y * weights;
  float xx = dot(region.pull_x, x);
  float yy = dot(region.pull_y, y);
  const float xy = dot(region.pull_x, y);
  const float trace = xx + yy;
  if (trace == 0) return;
  // Neighbours that lie nearly in line say nothing about the gradient across it.
  constexpr float kWellPosed = 0.1F;
  const float damping = std::max(0.0F, kWellPosed * trace - (xx * yy - xy * xy) / trace);
  xx += damping;
  yy += damping;
  const ByHeading scaled = weights * (1 / (xx * yy - xy * xy));
  region.pull_x = (x * yy - y * xy) * scaled;
  region.pull_y = (y * xx - x * xy) * scaled;
}

Shading::Halves Shading::halves(int node) const {
  const auto [first, second] = tree_[node].children;
  const float share =
      static_cast<float>(tree_[second].mass.pixels) / static_cast<float>(tree_[node].mass.pixels);
  return {regions_[second].centre - regions_[first].centre, share,
          std::sqrt(static_cast<float>(tree_[first].mass.pixels) * share)};
}

void Shading::fit_gradients(int depth) {
  const int first = tree_.first_at(depth);
  for (int node = first; node < tree_.first_at(depth + 1); ++node) {
    const Region& region = regions_[node];
    Gradient sum;
    STIPPLE_UNROLL(4)
    for (int heading = kEast; heading <= kNorth; ++heading) {
      sum = sum + Gradient::of(means_[region.beside[heading]] - means_[node], region.pull(heading));
    }
    gradients_[node - first] = sum;
  }
}

void Shading::split(int node, const Halves& parts, Tone predicted, const Levels& levels,
                    float step) {
  constexpr float kLargest = 4096;  // Keeps a damaged stream finite.
  Tone difference = predicted;
  if (levels != Levels{}) {
    const Tone coefficient = axis_.mirror(tone_of(levels));
    axis_.learn(coefficient);
    difference += coefficient * (step / parts.norm);
  }
  difference = clamp_tone(difference, -kLargest, kLargest);
  const auto [first, second] = tree_[node].children;
  means_[first] = means_[node] - difference * parts.share;
  means_[second] = means_[first] + difference;
}

std::pair<Tone, Gradient> Shading::facet(const Ramp& ramp, int leaf, Patch patch) const {
  const Gradient& gradient = gradients_[leaf - tree_.first_leaf()];
  const Vector origin = Vector::of(patch.origin());
  return {ramp.at(origin) + means_[leaf] + gradient.along(origin - regions_[leaf].centre),
          ramp.gradient + gradient};
}

PatchTones spread_facet(Tone origin, const Gradient& gradient) {
  PatchTones tones;
  STIPPLE_UNROLL(4)
  for (int y = 0; y < Patch::kSide; ++y, origin += gradient.y) {
    Tone tone = origin;
    STIPPLE_UNROLL(4)
    for (int x = 0; x < Patch::kSide; ++x, tone += gradient.x) tones[Patch::kSide * y + x] = tone;
  }
  return tones;
}

std::array<float, 2> grain_heights(Patch patch, int split) {
  const auto pixels = [&](int half) {
    return static_cast<float>(std::popcount(unsigned{patch.mask} & kGrainHalves[split][half]));
  };
  const float first = pixels(0);
  const float second = pixels(1);
  const float scale = 1 / std::sqrt(first * second * (first + second));
  return {-second * scale, first * scale};
}

void add_grain(PatchTones& tones, Patch patch, const Grain& grain, const ColourAxis& axis,
               float step) {
  for (int split = 0; split < kGrainSplits; ++split) {
    if (grain[split] == Levels{}) continue;
    const Tone coefficient = axis.mirror(tone_of(grain[split])) * step;
    const std::array<float, 2> heights = grain_heights(patch, split);
    for (int half = 0; half < 2; ++half) {
      for_each_bit(kGrainHalves[split][half],
                   [&](int i) { tones[i] += coefficient * heights[half]; });
    }
  }
}

}  // namespace stipple::edges
