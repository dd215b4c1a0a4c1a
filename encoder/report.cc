#include "encoder/report.h"

#include <cmath>
#include <limits>
#include <utility>

#include "codec/metrics/compare.h"

namespace stipple {
namespace {

// One zero and one NaN stand for all.
std::vector<double> unknown_values(const Survey& survey) {
  std::vector<double> values;
  for (const Key key : survey.no_data) {
    if (key != -1 || !facts_of(survey.type()).is_float()) values.push_back(survey.number(key));
  }
  bool has_nan = false;
  for (const ValueCount& entry : survey.histogram.entries) {
    if (facts_of(survey.type()).is_finite(entry.key)) continue;
    const double number = survey.number(entry.key);
    if (std::isinf(number) || !std::exchange(has_nan, true)) values.push_back(number);
  }
  return values;
}

}  // namespace

double psnr_of(double mean_square, double peak) {
  if (mean_square == 0) return std::numeric_limits<double>::infinity();
  return std::min(10 * std::log10(peak * peak / mean_square), std::numeric_limits<double>::max());
}

Encoded report_on(const Survey& survey, const SampleErrors& errors) {
  Encoded encoded{.file = {},
                  .psnr = psnr_of(errors.mean_square, survey.peak()),
                  .rms_error = errors.rms,
                  .largest_error = errors.largest,
                  .content = survey.content,
                  .no_data = unknown_values(survey),
                  .no_data_source = survey.no_data_source,
                  .unknown_samples = survey.unknown_samples(),
                  .warnings = survey.warnings};
  if (encoded.no_data_source == NoDataSource::none && !encoded.no_data.empty())
    encoded.no_data_source = NoDataSource::samples;
  return encoded;
}

Encoded report_on(ModeDecision& decision) {
  Trial best = decision.take_leader();
  Encoded encoded = report_on(decision.survey(), best.errors);
  encoded.file = std::move(best.file);
  for (std::string& concession : decision.concessions())
    encoded.warnings.push_back(std::move(concession));
  return encoded;
}

// Here, so that a comparison has the peak that a target of PSNR had.
Comparison compare_rasters(const Raster& a, const Raster& b, const Runtime& runtime) {
  const bool have_white = view_of(a).layout.max_value > 0 && view_of(b).layout.max_value > 0;
  if (have_white) return compare_at_peak(a, b, std::nullopt, runtime);
  return compare_at_peak(a, b, survey_of(view_of(a), a.metadata, {}).peak(), runtime);
}

}  // namespace stipple
