#pragma once

#include <array>
#include <vector>

#include "decoder/means/forecast.h"
#include "decoder/means/stage.h"
#include "format/means/detail_syntax.h"

namespace stipple {

/// What later cells learn from a cell.
struct DetailMemo {
  /// Twice the difference between each detail and diffusion's guess.
  Details surprise{};
  /// The sum of their magnitudes.
  float size = 0;
  /// The magnitudes of the coefficients, and last their sum.
  std::array<std::uint8_t, kDetails + 1> magnitude{};
};

/// Walks along rows of cells, and describes each to the network that forecasts its details.
class DetailContext {
 public:
  explicit DetailContext(const MeansStage& stage);

  /// Rows must follow each other.
  void start_row(int y);

  [[nodiscard]] DetailMemo& memo(int x) { return rows_[0][x]; }

  /// For each cell of the row, how far the means and the guide's details are from flat: a class of
  /// activity, or kActive. A cell next to a stored coefficient is active too.
  [[nodiscard]] const std::uint8_t* activities() const { return &activities_[1]; }
  static constexpr std::uint8_t kActive = DetailSyntax::kActivityClasses;

  /// Notes that a cell has coefficients.
  void mark_stored(int x) {
    activities_[x + 2] = kActive;
    stored_.push_back(x);
  }

  /// Turns to a cell. `is_flagged` says that it is skipped, and has coefficients all the same.
  void describe(int x, bool is_flagged);

  /// Adds one of the cell's own first two coefficients, which the others may follow.
  void add_coefficient(int direction, int coefficient);

  [[nodiscard]] const DetailInputs& inputs() const { return inputs_; }
  /// What a unit of the network's output adds to a detail. It vanishes where the image is flat.
  [[nodiscard]] float gain() const { return size_ / 4; }

 private:
  void describe_far_means(const float* mean);
  void describe_guide(int x);
  void describe_coefficients(int x, bool is_flagged);
  void rescale();

  const MeansStage& stage_;
  int y_ = 0;
  std::vector<DetailMemo> memos_;
  std::array<DetailMemo*, 3> rows_{};  // This row, and the two above.
  std::vector<float> contrasts_;
  std::vector<std::uint8_t> activities_;  // From the column before the first.
  std::vector<int> stored_;
  std::array<Plane, 2> guide_surprises_;  // A row for each direction: of this row, and the last.
  float size_ = 0;                        // Of the differences.
  DetailInputs inputs_;
};

}  // namespace stipple
