#pragma once

#include <array>
#include <span>
#include <vector>

#include "format/edges/partition.h"

namespace stipple::edges {

/// The number of pixels in a region and the sums of their coordinates.
struct Mass {
  int pixels = 0;
  Spot sum;

  Mass operator+(const Mass& other) const { return {pixels + other.pixels, sum + other.sum}; }
  Mass operator-(const Mass& other) const { return {pixels - other.pixels, sum - other.sum}; }
};

[[nodiscard]] Mass mass_of(Patch patch);

/// A segment halved again and again, across x and y in turn and on the tile's dyadic grid, down to
/// its patches. Nodes are stored depth by depth, in Z order; the last depth has one for each patch.
class HaarTree {
 public:
  static constexpr int kNone = -1;

  struct Node {
    Mass mass;
    int parent = kNone;
    /// One of them is missing where the segment lies in only one half of the node's cell.
    std::array<int, 2> children{kNone, kNone};
    /// The segment's nodes in the four cells around, by heading.
    std::array<int, 4> beside{kNone, kNone, kNone, kNone};

    [[nodiscard]] bool splits() const { return children[0] != kNone && children[1] != kNone; }
  };

  /// Keeps its memory from one segment to the next.
  void build(std::span<const Patch> patches);

  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  /// The depth of the patches.
  [[nodiscard]] int height() const { return static_cast<int>(firsts_.size()) - 2; }
  [[nodiscard]] int first_at(int depth) const { return firsts_[depth]; }
  [[nodiscard]] int first_leaf() const { return firsts_[height()]; }
  /// The heading from the first child to the second: kEast or kSouth.
  [[nodiscard]] int axis_at(int depth) const { return (height() - 1 - depth) & 1; }

 private:
  void split_nodes(std::span<const Patch> patches, int depth, int bit);
  void link_children(int depth, int axis);

  std::vector<Node> nodes_;
  std::vector<int> firsts_;
  /// For each node, its first patch and the one after its last.
  std::vector<std::array<int, 2>> ranges_;
  /// The mass of the patches before each.
  std::vector<Mass> before_;
};

/// A patch is halved in the same way down to its pixels. These are the masks of the two halves of
/// each of those splits, parents first.
inline constexpr int kGrainSplits = Patch::kPixels - 1;
inline constexpr std::array<std::array<std::uint16_t, 2>, kGrainSplits> kGrainHalves{
    {{0x00FF, 0xFF00},
     {0x0033, 0x00CC},
     {0x3300, 0xCC00},
     {0x0003, 0x0030},
     {0x000C, 0x00C0},
     {0x0300, 0x3000},
     {0x0C00, 0xC000},
     {0x0001, 0x0002},
     {0x0010, 0x0020},
     {0x0004, 0x0008},
     {0x0040, 0x0080},
     {0x0100, 0x0200},
     {0x1000, 0x2000},
     {0x0400, 0x0800},
     {0x4000, 0x8000}}};

[[nodiscard]] inline bool grain_splits(Patch patch, int split) {
  return (patch.mask & kGrainHalves[split][0]) != 0 && (patch.mask & kGrainHalves[split][1]) != 0;
}

}  // namespace stipple::edges
