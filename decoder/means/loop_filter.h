#pragma once

#include <atomic>
#include <functional>
#include <vector>

#include "decoder/means/filters.h"
#include "decoder/means/stage.h"

namespace stipple {

/// What the in-loop filter adds to a row of cells.
struct FilterMoves {
  int y = 0;
  /// Where each vector of cells that moves begins, in pixels.
  std::vector<int> columns;
  /// For each of those, its upper row of pixels and then its lower.
  std::vector<float> amounts;
};

/// Moves each pixel of a stage to where its neighbours on all sides suggest that it lay before
/// quantisation. That smooths along edges and hides the cells. It works in bands, whose order does
/// not show in the result.
class LoopFilter {
 public:
  /// Whether the rows of cells from `top` up to `bottom` are refined, and their border mirrored.
  using IsReady = std::function<bool(int top, int bottom)>;

  LoopFilter(MeansStage& stage, const LoopFilterNetwork& network);

  /// Filters one band that reads only rows that are ready, or returns false. Several threads may
  /// call this while others still refine.
  bool filter_early(const IsReady& is_ready);
  /// Filters the rest, once all rows are ready.
  void finish(ThreadPool& pool) &&;

 private:
  struct Band {
    std::atomic<bool> is_taken = false;
    FilterMoves first;
    FilterMoves last;
  };

  bool filter_band(int index);

  MeansStage& stage_;
  const LoopFilterNetwork& network_;
  int band_rows_;
  std::vector<Band> bands_;
};

/// For training: a cell that is active enough to be filtered.
struct FilteredCell {
  int x = 0;
  int y = 0;
  std::array<std::int16_t, kLoopFilterShape.inputs> inputs{};
  /// What a unit of output adds to a pixel.
  float gain = 0;
};
void for_each_filtered_cell(const MeansStage& stage,
                            const std::function<void(const FilteredCell&)>& visit);

}  // namespace stipple
