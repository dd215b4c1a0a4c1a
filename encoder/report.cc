#include "encoder/report.h"

#include <cmath>
#include <limits>
#include <utility>

#include "codec/metrics/compare.h"

namespace stipple {
namespace {

double psnr_of(const SampleErrors& errors, const Survey& survey) {
  if (errors.mean_square == 0) return std::numeric_limits<double>::infinity();
  return std::min(10 * std::log10(survey.peak() * survey.peak() / errors.mean_square),
                  std::numeric_limits<double>::max());
}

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

Encoded report_on(ModeDecision& decision) {
  const Survey& survey = decision.survey();
  Trial best = decision.take_leader();
  Encoded encoded{.file = std::move(best.file),
                  .psnr = psnr_of(best.errors, survey),
                  .rms_error = best.errors.rms,
                  .largest_error = best.errors.largest,
                  .content = survey.content,
                  .no_data = unknown_values(survey),
                  .no_data_source = survey.no_data_source,
                  .unknown_samples = survey.unknown_samples(),
                  .warnings = survey.warnings};
  if (encoded.no_data_source == NoDataSource::none && !encoded.no_data.empty())
    encoded.no_data_source = NoDataSource::samples;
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
