#pragma once

#include "decoder/means/forecast.h"
#include "decoder/means/stage.h"
#include "format/split_syntax.h"

namespace stipple {

/// What the decoder expects of one split.
struct SplitForecast {
  int x = 0;
  int y = 0;
  int direction = 0;
  /// The split's value if its quantum is 0.
  float value = 0;
  SplitOdds odds;

  /// For training: what the network saw, and how `value` follows from its output.
  const SplitInputs* inputs = nullptr;
  float guess = 0;
  float gain = 0;
};

/// Where quanta come from: a stream in the decoder, choices in the encoder.
class QuantumSource {
 public:
  QuantumSource() = default;
  QuantumSource(const QuantumSource&) = delete;
  QuantumSource& operator=(const QuantumSource&) = delete;
  virtual ~QuantumSource() = default;

  /// Whether these rows of cells have any quanta.
  virtual bool has_splits(const MeansStage& stage, int top, int bottom) = 0;
  /// Whether any calm cell has, of those from (x, y) whose stirs are given. They sum to `stir`.
  virtual bool run_wakes(const MeansStage& stage, int x, int y, std::span<const std::uint8_t> stirs,
                         int stir) = 0;
  /// Whether one of them has. `is_first` says that none before it had.
  virtual bool wakes(const MeansStage& stage, int x, int y, int calm, bool is_first) = 0;
  virtual int quantum(const MeansStage& stage, const SplitForecast& forecast) = 0;
};

/// Splits these rows of cells in raster order, each forecast from the means around it and from the
/// splits before it in the same rows.
void split_rows(MeansStage& stage, const SplitNetwork& network, int top, int bottom,
                QuantumSource& source);

}  // namespace stipple
