#include "format/edges/haar_tree.h"

namespace stipple::edges {

Mass mass_of(Patch patch) {
  constexpr int kFullSum = 24;  // Four times 0 + 1 + 2 + 3.
  if (patch.mask == Patch::kFull) {
    return {Patch::kPixels, patch.origin() * Patch::kPixels + Spot{kFullSum, kFullSum}};
  }
  Mass mass;
  for_each_bit(patch.mask, [&](int i) { mass = mass + Mass{1, patch.pixel(i)}; });
  return mass;
}

void HaarTree::build(std::span<const Patch> patches) {
  const int count = static_cast<int>(patches.size());
  before_.resize(count + 1);
  for (int i = 0; i < count; ++i) before_[i + 1] = before_[i] + mass_of(patches[i]);
  nodes_.reserve(3 * patches.size());
  ranges_.reserve(3 * patches.size());
  nodes_.assign(1, {before_[count]});
  ranges_.assign(1, {0, count});
  firsts_.assign({0, 1});
  // In Z order, bit 2k of a block's number is bit k of its column, and bit 2k + 1 that of its row.
  const int bits =
      std::max(2 * Coder::bit_length(patches.front().column ^ patches.back().column) - 1,
               2 * Coder::bit_length(patches.front().row ^ patches.back().row));
  for (int depth = 0; depth < bits; ++depth) {
    const int bit = bits - 1 - depth;
    split_nodes(patches, depth, bit);
    firsts_.push_back(size());
    link_children(depth, bit & 1);
  }
}

void HaarTree::split_nodes(std::span<const Patch> patches, int depth, int bit) {
  const auto in_first_half = [&](Patch patch) {
    return (((bit & 1) == kEast ? patch.column : patch.row) >> (bit / 2) & 1) == 0;
  };
  for (int node = firsts_[depth]; node < firsts_[depth + 1]; ++node) {
    const auto [first, end] = ranges_[node];
    const auto middle = static_cast<int>(
        std::partition_point(patches.begin() + first, patches.begin() + end, in_first_half) -
        patches.begin());
    const std::array bounds{first, middle, end};
    for (int side = 0; side < 2; ++side) {
      if (bounds[side] == bounds[side + 1]) continue;
      nodes_[node].children[side] = size();
      nodes_.push_back({before_[bounds[side + 1]] - before_[bounds[side]], node});
      ranges_.push_back({bounds[side], bounds[side + 1]});
    }
  }
}

void HaarTree::link_children(int depth, int axis) {
  for (int node = firsts_[depth]; node < firsts_[depth + 1]; ++node) {
    const Node& parent = nodes_[node];
    const auto cousin = [&](int heading, int side) {
      return parent.beside[heading] == kNone ? kNone
                                             : nodes_[parent.beside[heading]].children[side];
    };
    for (int side = 0; side < 2; ++side) {
      if (parent.children[side] == kNone) continue;
      std::array<int, 4>& beside = nodes_[parent.children[side]].beside;
      const int inwards = turned(axis, 2 * side);
      beside[inwards] = parent.children[1 - side];
      beside[turned(inwards, 2)] = cousin(turned(inwards, 2), 1 - side);
      for (const int turn : {1, -1}) beside[turned(axis, turn)] = cousin(turned(axis, turn), side);
    }
  }
}

}  // namespace stipple::edges
