#include "encoder/edges/detail_search.h"

#include <cmath>
#include <limits>

namespace stipple::edges {
namespace {

// What a level takes beyond a zero, roughly.
float level_bits(int size) {
  return size == 0 ? 0 : 2.5F + 1.7F * static_cast<float>(Coder::bit_length(size - 1));
}

// Against a closed node: its flag, its zero levels, and the flags of its children.
constexpr float kOpeningBits = 1.6F;

// Of a split in a patch whose levels are all zero.
float blank_grain_bits(int channels) { return 0.2F * static_cast<float>(1 + channels); }

}  // namespace

void DetailSearch::start(const Shading& shading, std::span<const Patch> patches, const Ramp& ramp) {
  const HaarTree& tree = shading.tree();
  nodes_.assign(tree.size(), {});
  tones_.resize(patches.size());
  turns_.resize(patches.size());
  const auto pixels = [&](int node) { return static_cast<float>(tree[node].mass.pixels); };
  for (int node = tree.size() - 1; node >= 0; --node) {
    NodeState& state = nodes_[node];
    if (const int leaf = node - tree.first_leaf(); leaf >= 0) {
      for_each_bit(patches[leaf].mask, [&](int i) {
        const Spot pixel = patches[leaf].pixel(i);
        state.pull += tones_[leaf][i] = wanted_[pixel];
        state.weight += target_.weight(pixel);
      });
      state.pull -= ramp.at(shading.region(node).centre) * pixels(node);
    } else if (tree[node].splits()) {
      const auto [first, second] = tree[node].children;
      state.wish = nodes_[second].pull / pixels(second) - nodes_[first].pull / pixels(first);
    }
    if (node > 0) {
      nodes_[tree[node].parent].pull += state.pull;
      nodes_[tree[node].parent].weight += state.weight;
    }
    state.weight /= pixels(node);
  }
}

Levels DetailSearch::quantise(Tone coefficient, float weight, float& gain) const {
  Levels levels{};
  const Tone steps = coefficient / terms_.step;
  if (energy(steps) < 0.25F) return levels;
  const float scale = weight * terms_.step * terms_.step;
  for (int c = 0; c < wanted_.channels(); ++c) {
    const float size = std::min(std::abs(steps[c]), float{Coder::kMaxCount} / 2);
    float best = 0;
    for (const int level : {static_cast<int>(size), static_cast<int>(size) + 1}) {
      const auto value = static_cast<float>(level);
      const float saving = scale * value * (2 * size - value) - bit_price_ * level_bits(level);
      if (saving <= best) continue;
      best = saving;
      levels[c] = steps[c] < 0 ? -level : level;
    }
    gain += best;
  }
  return levels;
}

Grain DetailSearch::choose_grain(PatchTones& errors, Patch patch, const ColourAxis& axis,
                                 NodeState& leaf) const {
  Grain grain{};
  for (int split = 0; split < kGrainSplits; ++split) {
    if (!grain_splits(patch, split)) continue;
    const std::array<float, 2> heights = grain_heights(patch, split);
    Tone coefficient{};
    for (int half = 0; half < 2; ++half) {
      for_each_bit(kGrainHalves[split][half] & patch.mask,
                   [&](int i) { coefficient += errors[i] * heights[half]; });
    }
    grain[split] = quantise(axis.mirror(coefficient), leaf.weight, leaf.gain);
    leaf.gain -= bit_price_ * blank_grain_bits(wanted_.channels());
  }
  if (!leaf.may_open || leaf.gain <= 0) return {};
  add_grain(errors, patch, grain, axis, -terms_.step);
  return grain;
}

double DetailSearch::settle_leaves(const Shading& shading, std::span<const Patch> patches,
                                   const Ramp& ramp) {
  const SampleSpace& space = target_.space;
  // At fine steps, the image's own rounding is most of the error, and the decoder's undoes it.
  constexpr float kFineStep = 16;
  const bool rounds = terms_.step < kFineStep * space.unit();
  trial_.grains.clear();
  double total = 0;
  for (int leaf = 0; leaf < std::ssize(patches); ++leaf) {
    const int node = shading.tree().first_leaf() + leaf;
    const Patch patch = patches[leaf];
    const auto [origin, gradient] = shading.facet(ramp, node, patch);
    PatchTones errors = spread_facet(origin, gradient);
    float error = 0;
    for_each_bit(patch.mask,
                 [&](int i) { error += energy(errors[i] = tones_[leaf][i] - errors[i]); });
    NodeState& state = nodes_[node];
    state.gain = 0;
    trial_.open[node] = 0;
    if (error * state.weight > 2 * bit_price_ * level_bits(1)) {
      const Grain grain = choose_grain(errors, patch, shading.axis(), state);
      if (grain != Grain{}) {
        trial_.grains.push_back(grain);
        trial_.open[node] = 1;
      }
    }
    const Vector centre = shading.region(node).centre;
    Tone sum{};
    Tone squares{};
    Gradient turn;
    for_each_bit(patch.mask, [&](int i) {
      Tone miss = errors[i];
      if (rounds) miss = tones_[leaf][i] - space.to_tone(space.shown(tones_[leaf][i] - miss));
      sum += miss;
      squares += miss * miss;
      turn = turn + Gradient::of(miss, Vector::of(patch.pixel(i)) - centre);
    });
    state.pull = sum;
    turns_[leaf] = turn;
    total += dot(squares, Tone{} + state.weight);
  }
  return total;
}

double DetailSearch::close_trial(const HaarTree& tree) {
  double bits = 0;
  const auto add_bits = [&](const Levels& levels) {
    for (const int level : levels) bits += level_bits(std::abs(level));
  };
  for (const Grain& grain : trial_.grains) {
    std::ranges::for_each(grain, add_bits);
    bits += kGrainSplits * blank_grain_bits(wanted_.channels());
  }
  std::fill_n(trial_.open.begin(), tree.first_leaf(), 0);
  for (int node = tree.size() - 1; node >= 0; --node) {
    if (trial_.open[node] == 0 && trial_.levels[node] == Levels{}) continue;
    trial_.open[node] = 1;
    if (node > 0) trial_.open[tree[node].parent] = 1;
    add_bits(trial_.levels[node]);
    if (tree[node].splits()) bits += kOpeningBits;
  }
  return bits;
}

// The adjoint of Shading::descend(), step by step in reverse.
void DetailSearch::pull_back(const Shading& shading) {
  // All splits move at once, so each takes only this share of its own best step.
  constexpr float kDamping = 0.8F;
  const HaarTree& tree = shading.tree();
  for (int depth = tree.height(); depth > 0; --depth) {
    for (int node = tree.first_at(depth); node < tree.first_at(depth + 1); ++node) {
      const Shading::Region& region = shading.region(node);
      const Gradient turn = std::exchange(turns_[node - tree.first_at(depth)], {});
      for (int heading = kEast; heading <= kNorth; ++heading) {
        const Tone pull = turn.along(region.pull(heading));
        nodes_[region.beside[heading]].pull += pull;
        nodes_[node].pull -= pull;
      }
    }
    const int start = tree.first_at(depth - 1);
    for (int node = start; node < tree.first_at(depth); ++node) {
      const auto [first, second] = tree[node].children;
      NodeState& state = nodes_[node];
      if (!tree[node].splits()) {
        state.pull = nodes_[std::max(first, second)].pull;
        continue;
      }
      const Shading::Halves parts = shading.halves(node);
      state.pull = nodes_[first].pull + nodes_[second].pull;
      const Tone pull = nodes_[second].pull - state.pull * parts.share;
      state.nudge = pull * (kDamping / (parts.norm * parts.norm));
      state.wish = shading.mean(second) - shading.mean(first) + state.nudge;
      turns_[node - start] = Gradient::of(pull, parts.way);
    }
  }
}

void DetailSearch::prune(const HaarTree& tree) {
  const float opening = bit_price_ * kOpeningBits;
  for (int node = tree.size() - 1; node >= 0; --node) {
    NodeState& state = nodes_[node];
    if (tree[node].splits() || node >= tree.first_leaf()) state.gain -= opening;
    state.may_open = state.gain > 0;
    if (node > 0 && state.may_open) nodes_[tree[node].parent].gain += state.gain;
    state.gain = 0;
  }
  for (int node = 1; node < tree.size(); ++node) {
    nodes_[node].may_open = nodes_[node].may_open && nodes_[tree[node].parent].may_open;
  }
}

bool DetailSearch::run(Shading& shading, std::span<const Patch> patches, const Ramp& ramp,
                       Splits& splits) {
  const HaarTree& tree = shading.tree();
  start(shading, patches, ramp);
  trial_.open.assign(tree.size(), 0);
  trial_.levels.assign(tree.size(), {});
  double least = std::numeric_limits<double>::max();
  for (int pass = 0; pass <= terms_.passes; ++pass) {
    shading.descend(
        ramp, terms_.step, [&](int node, Tone predicted, float norm, const ColourAxis& axis) {
          NodeState& state = nodes_[node];
          state.gain = 0;
          const Levels levels =
              quantise(axis.mirror(state.wish - predicted) * norm, state.weight, state.gain);
          return trial_.levels[node] = state.may_open ? levels : Levels{};
        });
    const double error = settle_leaves(shading, patches, ramp);
    const double cost = error + bit_price_ * close_trial(tree);
    if (cost >= least) {
      // The splits are not quite orthogonal, and have overshot together.
      for (NodeState& state : nodes_) state.wish -= state.nudge *= 0.5F;
      continue;
    }
    least = cost;
    splits = trial_;
    if (pass == terms_.passes) break;
    prune(tree);
    if (!nodes_[0].may_open) return false;
    pull_back(shading);
  }
  return splits.open[0] != 0;
}

}  // namespace stipple::edges
