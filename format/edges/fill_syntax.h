#pragma once

#include <array>
#include <optional>
#include <vector>

#include "format/edges/haar_tree.h"

namespace stipple::edges {

inline constexpr int kMaxChannels = 4;
/// A quantised number for each channel.
using Levels = std::array<int, kMaxChannels>;
using Grain = std::array<Levels, kGrainSplits>;

/// What a segment holds apart from its splits.
struct Fill {
  /// A flat segment has one colour, of whole samples.
  bool shaded = false;
  /// For a flat segment: which earlier colour it takes, if any.
  std::optional<int> reuse;
  /// Otherwise its mean, against a prediction.
  Levels colour{};
  /// For a shaded segment: a plane, and whether Splits follow.
  std::array<Levels, 2> slopes{};
  bool has_splits = false;
};

/// How the means of a segment's halves differ from their prediction, for each node of its tree.
struct Splits {
  /// Whether a node or any below it has levels. An open leaf has grain.
  std::vector<std::uint8_t> open;
  std::vector<Levels> levels;
  /// For each open leaf, in order.
  std::vector<Grain> grains;
};

/// Codes the fills of a tile's segments, one after another.
class FillSyntax {
 public:
  FillSyntax(Coder& coder, int channels) : coder_(coder), channels_(channels) {}

  /// `fineness` is the octave of the number of steps in which the colour spans black to white.
  void code(Fill& fill, int pixels, int fineness);
  /// Makes a fill the context of the next.
  void accept(const Fill& fill);
  void code(Splits& splits, const HaarTree& tree, std::span<const Patch> patches);

 private:
  void code_slopes(Fill& fill);
  [[nodiscard]] int activity_around(const HaarTree& tree, int node) const;
  bool code_open(const Splits& splits, const HaarTree& tree, int node);
  void code_levels(Splits& splits, const HaarTree& tree, int node, int axis);
  void code_grain(Grain& grain, Patch patch);

  Coder& coder_;
  int channels_;
  unsigned reuses_ = 0;
  int last_rank_ = 0;
  /// For each node, the size of its levels, or of its parent's if it does not split.
  std::vector<std::uint8_t> activity_;
};

}  // namespace stipple::edges
