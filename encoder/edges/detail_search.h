#pragma once

#include <vector>

#include "decoder/edges/painter.h"
#include "encoder/edges/target.h"

namespace stipple::edges {

/// What a tile's values are chosen by.
struct Terms {
  float step = 0;
  float lambda = 0;
  /// The bits of splits are only guessed. This scales the guess.
  float thrift = 1;
  /// How often the splits are chosen anew.
  int passes = 1;
};

/// Chooses the splits of one segment.
///
/// Exact means are not the best ones, as diffusion carries each into its neighbours. So every pass
/// quantises down the tree, paints, and takes the error back up through the adjoint of the
/// decoder's steps, to see what each split should rather be and which subtrees pay.
class DetailSearch {
 public:
  DetailSearch(const TileTarget& target, const Picture& wanted, const Terms& terms)
      : target_(target), wanted_(wanted), terms_(terms), bit_price_(terms.lambda * terms.thrift) {}

  /// Returns whether any split is left.
  bool run(Shading& shading, std::span<const Patch> patches, const Ramp& ramp, Splits& splits);

 private:
  struct NodeState {
    /// The difference between its halves that would be best.
    Tone wish{};
    /// The part of that which the last adjoint added.
    Tone nudge{};
    /// The sum of the error, as the derivative by the node's mean.
    Tone pull{};
    /// The mean weight of its pixels.
    float weight = 0;
    /// What its own levels save, in squared error less the price of their bits.
    float gain = 0;
    bool may_open = true;
  };

  void start(const Shading& shading, std::span<const Patch> patches, const Ramp& ramp);
  [[nodiscard]] Levels quantise(Tone coefficient, float weight, float& gain) const;
  /// Returns the weighted squared error.
  double settle_leaves(const Shading& shading, std::span<const Patch> patches, const Ramp& ramp);
  /// Opens the nodes that lead to levels, and returns roughly the bits of the trial.
  double close_trial(const HaarTree& tree);
  Grain choose_grain(PatchTones& errors, Patch patch, const ColourAxis& axis,
                     NodeState& leaf) const;
  void pull_back(const Shading& shading);
  void prune(const HaarTree& tree);

  const TileTarget& target_;
  Picture wanted_;
  Terms terms_;
  float bit_price_;
  std::vector<NodeState> nodes_;
  Splits trial_;
  std::vector<PatchTones> tones_;
  /// The derivatives by the gradients of one depth.
  std::vector<Gradient> turns_;
};

}  // namespace stipple::edges
