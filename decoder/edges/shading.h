#pragma once

#include <vector>

#include "decoder/edges/ramp.h"

namespace stipple::edges {

using PatchTones = std::array<Tone, Patch::kPixels>;

/// From the Haar details of a segment to the means of its regions, coarse to fine, on top of its
/// ramp.
///
/// Each depth spreads the means so far at its own scale, and only within the segment: a region's
/// gradient is fitted to its neighbours' means. That predicts how its halves differ, and the stream
/// corrects the prediction.
class Shading {
 public:
  /// A lane for each heading.
  using ByHeading = Tone;

  /// What depends on the shape of the segment alone.
  struct Region {
    ByHeading pull_x{};
    ByHeading pull_y{};
    /// Its neighbours by heading, or itself where it has none.
    std::array<int, 4> beside{};
    Vector centre;

    /// The gradient is the sum of these times the differences to the neighbours.
    [[nodiscard]] Vector pull(int heading) const { return {pull_x[heading], pull_y[heading]}; }
  };

  /// For a node that splits.
  struct Halves {
    /// From the first one's centre to the second's.
    Vector way;
    /// The second one's share of the pixels.
    float share = 0;
    /// The norm of a unit difference between them.
    float norm = 0;
  };

  /// Keeps its memory from one segment to the next.
  void prepare(std::span<const Patch> patches);
  [[nodiscard]] const HaarTree& tree() const { return tree_; }
  [[nodiscard]] const Region& region(int node) const { return regions_[node]; }
  [[nodiscard]] Halves halves(int node) const;

  /// Runs down the tree. `levels_of(node, predicted difference, norm, axis)` gives the levels of
  /// each node that splits.
  template <class LevelsOf>
  void descend(const Ramp& ramp, float step, const LevelsOf& levels_of) {
    axis_ = ramp.axis;
    means_[0] = Tone{};
    for (int depth = 0; depth < tree_.height(); ++depth) {
      fit_gradients(depth);
      for (int node = tree_.first_at(depth); node < tree_.first_at(depth + 1); ++node) {
        const auto [first, second] = tree_[node].children;
        if (!tree_[node].splits()) {
          means_[std::max(first, second)] = means_[node];
          continue;
        }
        const Halves parts = halves(node);
        const Tone predicted = gradients_[node - tree_.first_at(depth)].along(parts.way);
        split(node, parts, predicted, levels_of(node, predicted, parts.norm, axis_), step);
      }
      axis_.update();
    }
    fit_gradients(tree_.height());
  }

  /// These hold after descend().
  [[nodiscard]] Tone mean(int node) const { return means_[node]; }
  [[nodiscard]] const ColourAxis& axis() const { return axis_; }
  /// A leaf's tone at its patch's origin, and its gradient, both with the ramp's.
  [[nodiscard]] std::pair<Tone, Gradient> facet(const Ramp& ramp, int leaf, Patch patch) const;

 private:
  void weigh_neighbours(int node);
  void fit_gradients(int depth);
  void split(int node, const Halves& parts, Tone predicted, const Levels& levels, float step);

  HaarTree tree_;
  std::vector<Region> regions_;
  std::vector<Tone> means_;
  /// Of the nodes at one depth.
  std::vector<Gradient> gradients_;
  ColourAxis axis_;
};

/// The pixels of a block from the tone at its origin and a gradient.
[[nodiscard]] PatchTones spread_facet(Tone origin, const Gradient& gradient);

/// The values on the two halves of the function of unit norm that a split of a patch adds.
[[nodiscard]] std::array<float, 2> grain_heights(Patch patch, int split);
void add_grain(PatchTones& tones, Patch patch, const Grain& grain, const ColourAxis& axis,
               float step);

}  // namespace stipple::edges
