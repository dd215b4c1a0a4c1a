#pragma once

#include "decoder/means/forecast.h"
#include "decoder/means/stage.h"
#include "format/means/detail_syntax.h"

namespace stipple {

/// What the decoder expects of one detail.
struct DetailForecast {
  int x = 0;
  int y = 0;
  int direction = 0;
  /// The detail's value if its coefficient is 0.
  float value = 0;
  DetailOdds odds;

  /// For training: what the network saw, and how `value` follows from its output.
  const DetailInputs* inputs = nullptr;
  float guess = 0;
  float gain = 0;
};

/// Where coefficients come from: a stream in the decoder, choices in the encoder.
class CoefficientSource {
 public:
  CoefficientSource() = default;
  CoefficientSource(const CoefficientSource&) = delete;
  CoefficientSource& operator=(const CoefficientSource&) = delete;
  virtual ~CoefficientSource() = default;

  /// Whether these rows of cells have any coefficients.
  virtual bool has_details(const MeansStage& stage, int top, int bottom) = 0;
  /// Whether any skipped cell has, of those from (x, y) whose activities are given. They sum to
  /// `activity`.
  virtual bool is_run_significant(const MeansStage& stage, int x, int y,
                                  std::span<const std::uint8_t> activities, int activity) = 0;
  /// Whether one of them has. `is_first` says that none before it had.
  virtual bool is_significant(const MeansStage& stage, int x, int y, int activity,
                              bool is_first) = 0;
  virtual int coefficient(const MeansStage& stage, const DetailForecast& forecast) = 0;
};

/// Refines these rows of cells in raster order, each forecast from the means around it and from the
/// details before it in the same rows.
void refine_rows(MeansStage& stage, const DetailNetwork& network, int top, int bottom,
                 CoefficientSource& source);

}  // namespace stipple
