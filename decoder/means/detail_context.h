#pragma once

#include <array>
#include <vector>

#include "decoder/means/forecast.h"
#include "decoder/means/stage.h"
#include "format/split_syntax.h"

namespace stipple {

/// What later cells learn from a cell.
struct SplitMemo {
  /// Twice the difference between each split and diffusion's guess.
  Splits surprise{};
  /// The sum of their magnitudes.
  float size = 0;
  /// The magnitudes of the quanta, and last their sum.
  std::array<std::uint8_t, kSplits + 1> magnitude{};
};

/// Walks along rows of cells, and describes each to the network that forecasts its splits.
class SplitView {
 public:
  explicit SplitView(const MeansStage& stage);

  /// Rows must follow each other.
  void start_row(int y);

  [[nodiscard]] SplitMemo& memo(int x) { return rows_[0][x]; }

  /// For each cell of the row, how far the means and the guide's splits are from flat: a class of
  /// calm, or kLively. A cell next to a stored quantum is lively too.
  [[nodiscard]] const std::uint8_t* stirs() const { return &stirs_[1]; }
  static constexpr std::uint8_t kLively = SplitSyntax::kCalmClasses;

  /// Notes that a cell has quanta.
  void mark_stored(int x) {
    stirs_[x + 2] = kLively;
    stored_.push_back(x);
  }

  /// Turns to a cell. `woke` says that it is calm, and has quanta all the same.
  void describe(int x, bool woke);

  /// Adds one of the cell's own first two quanta, which the others may follow.
  void add_quantum(int direction, int quantum);

  [[nodiscard]] const SplitInputs& inputs() const { return inputs_; }
  /// What a unit of the network's output adds to a split. It vanishes where the image is flat.
  [[nodiscard]] float gain() const { return size_ / 4; }

 private:
  void describe_far_means(const float* mean);
  void describe_guide(int x);
  void describe_quanta(int x, bool woke);
  void rescale();

  const MeansStage& stage_;
  int y_ = 0;
  std::vector<SplitMemo> memos_;
  std::array<SplitMemo*, 3> rows_{};  // This row, and the two above.
  std::vector<float> contrasts_;
  std::vector<std::uint8_t> stirs_;  // From the column before the first.
  std::vector<int> stored_;
  std::array<Plane, 2> guide_surprises_;  // A row for each direction: of this row, and the last.
  float size_ = 0;                        // Of the differences.
  SplitInputs inputs_;
};

}  // namespace stipple
