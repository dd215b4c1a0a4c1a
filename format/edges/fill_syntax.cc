#include "format/edges/fill_syntax.h"

namespace stipple::edges {
namespace {

using namespace context;
constexpr int kNoNode = HaarTree::kNone;

// Octaves up to 128 pixels, and double octaves from there.
int size_class(int pixels) {
  const int bits = Coder::bit_length(pixels) - 1;
  return std::min(bits < 8 ? bits : 4 + bits / 2, kSizeClasses - 1);
}

int magnitude_of(const Levels& levels) {
  int sum = 0;
  for (const int level : levels) sum += std::abs(level);
  return sum;
}

}  // namespace

void FillSyntax::code(Fill& fill, int pixels, int fineness) {
  const int size = size_class(pixels);
  fill.shaded = pixels > 1 && coder_.flag(fill.shaded, std::array{kShaded[size]});
  if (!fill.shaded &&
      coder_.flag(fill.reuse.has_value(), std::array{kReuses[static_cast<int>(reuses_ & 3U)]})) {
    fill.reuse = coder_.count(fill.reuse.value_or(0), kLevelSlots,
                              std::array{kReuseRank[octave(last_rank_, 3)]});
    return;
  }
  for (int c = 0; c < channels_; ++c) {
    const int like = c == 0 ? std::min(fineness, 9) : 10 + octave(std::abs(fill.colour[c - 1]), 10);
    fill.colour[c] = coder_.number(fill.colour[c], kWideSlots, std::array{kColour[like]});
  }
  if (!fill.shaded) return;
  code_slopes(fill);
  const int steepness = octave(magnitude_of(fill.slopes[0]) + magnitude_of(fill.slopes[1]), 8);
  fill.has_splits = coder_.flag(fill.has_splits, std::array{kOpenSize[kSizeClasses + size],
                                                            kOpenActivity[steepness * 4 + 3]});
}

void FillSyntax::accept(const Fill& fill) {
  reuses_ = reuses_ << 1U | (fill.reuse ? 1U : 0U);
  last_rank_ = fill.reuse.value_or(last_rank_);
}

void FillSyntax::code_slopes(Fill& fill) {
  int before = 0;
  for (int axis = 0; axis < 2; ++axis) {
    for (int c = 0; c < channels_; ++c) {
      int& level = fill.slopes[axis][c];
      const bool is_minor = axis == 1 && c > 0;
      const int row = (is_minor ? 8 : 0) + (axis + c == 0 ? 7 : octave(before, 7));
      level = coder_.number(level, kWideSlots, std::array{kSlope[row]});
      before = std::abs(level);
    }
  }
}

int FillSyntax::activity_around(const HaarTree& tree, int node) const {
  const auto at = [&](int other) { return other == kNoNode ? 0 : activity_[other]; };
  const HaarTree::Node& here = tree[node];
  int sum = 2 * (at(here.beside[kWest]) + at(here.beside[kNorth]));
  if (here.parent != kNoNode) {
    const HaarTree::Node& parent = tree[here.parent];
    sum += at(here.parent) + 2 * at(parent.parent) + at(parent.beside[kEast]) +
           at(parent.beside[kSouth]);
  }
  return sum < 3 ? sum : std::min(7, 1 + Coder::bit_length(sum * 2 / 3));
}

bool FillSyntax::code_open(const Splits& splits, const HaarTree& tree, int node) {
  const HaarTree::Node& here = tree[node];
  const HaarTree::Node& parent = tree[here.parent];
  if (splits.open[here.parent] == 0 || !parent.splits()) return splits.open[here.parent] != 0;
  // Open neighbours less closed ones.
  const auto balance = [&](int one, int other) {
    const auto vote = [&](int at) { return at == kNoNode ? 0 : 2 * splits.open[at] - 1; };
    return 2 + vote(one) + vote(other);
  };
  const int around = balance(here.beside[kWest], here.beside[kNorth]) * 5 +
                     balance(parent.beside[kEast], parent.beside[kSouth]);
  const int sibling = node == parent.children[0] ? 2 : splits.open[node - 1];
  const int leaf = node >= tree.first_leaf() ? 1 : 0;
  const int share = std::min(2, 4 * here.mass.pixels / parent.mass.pixels);
  return coder_.flag(
      splits.open[node] != 0,
      std::array{kOpenSize[size_class(here.mass.pixels)], kOpenAround[around * 2 + leaf],
                 kOpenFamily[(octave(activity_[here.parent], 4) * 3 + sibling) * 2 + leaf],
                 kOpenActivity[activity_around(tree, node) * 4 + share]});
}

void FillSyntax::code_levels(Splits& splits, const HaarTree& tree, int node, int axis) {
  const HaarTree::Node& here = tree[node];
  const int activity = activity_around(tree, node);
  const int smaller =
      std::min(tree[here.children[0]].mass.pixels, tree[here.children[1]].mass.pixels);
  const int size = size_class(here.mass.pixels) * 4 + std::min(3, 7 * smaller / here.mass.pixels);
  int so_far = 0;
  for (int c = 0; c < channels_; ++c) {
    const auto at = [&](int other) { return other == kNoNode ? 0 : splits.levels[other][c]; };
    const int along = at(here.beside[turned(axis, 2)]);
    const int across = at(here.beside[turned(1 - axis, 2)]);
    const int minor = std::min(c, 1);
    int& level = splits.levels[node][c];
    level = coder_.number(
        level, kLevelSlots,
        std::array{kDetailActivity[minor * 8 + activity], kDetailSize[c == 0 ? size : 0],
                   kDetailBeside[octave(std::abs(along), 4) * 4 + octave(std::abs(across), 4)]},
        std::array{kDetailSign[(sign_class(along) * 3 + sign_class(across)) * 2 + minor]});
    so_far += std::abs(level);
  }
  activity_[node] = static_cast<std::uint8_t>(std::min(so_far, 15));
}

void FillSyntax::code_grain(Grain& grain, Patch patch) {
  int in_patch = 0;
  for (int split = 0; split < kGrainSplits; ++split) {
    if (!grain_splits(patch, split)) continue;
    const int depth = Coder::bit_length(split + 1) - 1;
    int so_far = 0;
    for (int c = 0; c < channels_; ++c) {
      int& level = grain[split][c];
      level = coder_.number(level, kLevelSlots,
                            std::array{kGrain[depth * 4 + octave(in_patch, 4)],
                                       kGrainChannel[c * 4 + octave(so_far, 4)]});
      so_far += std::abs(level);
    }
    in_patch += std::min(so_far, 2);
  }
}

void FillSyntax::code(Splits& splits, const HaarTree& tree, std::span<const Patch> patches) {
  if (coder_.reads()) {
    splits.open.assign(tree.size(), 0);
    splits.levels.assign(tree.size(), {});
    splits.grains.clear();
  }
  activity_.assign(tree.size(), 0);
  splits.open[0] = 1;
  std::size_t grains = 0;
  for (int depth = 0; depth <= tree.height(); ++depth) {
    for (int node = tree.first_at(depth); node < tree.first_at(depth + 1); ++node) {
      if (node > 0) splits.open[node] = code_open(splits, tree, node) ? 1 : 0;
      if (splits.open[node] == 0) continue;
      if (tree[node].splits()) {
        code_levels(splits, tree, node, tree.axis_at(depth));
      } else if (node > 0) {
        activity_[node] = activity_[tree[node].parent];
      }
      if (depth < tree.height()) continue;
      if (coder_.reads()) splits.grains.emplace_back();
      code_grain(splits.grains[grains++], patches[node - tree.first_leaf()]);
    }
  }
}

}  // namespace stipple::edges
