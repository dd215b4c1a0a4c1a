#include "encoder/stack/stack_report.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "codec/base/number_list.h"
#include "encoder/report.h"
#include "format/values/value_map.h"

namespace stipple {

void StackReport::add(const Survey& survey, const SampleErrors& errors) {
  const Encoded part = report_on(survey, errors);
  const std::uint64_t samples = survey.pixels.sample_count();
  samples_ += samples;
  squares_ += errors.mean_square * static_cast<double>(samples);
  valid_squares_ += errors.rms * errors.rms * static_cast<double>(samples - part.unknown_samples);
  white_ = survey.pixels.layout.max_value;
  if (part.unknown_samples < samples) {
    low_ = std::min(low_, survey.number(survey.scene.low));
    high_ = std::max(high_, survey.number(survey.scene.high));
  }
  total_.largest_error = std::max(total_.largest_error, errors.largest);
  total_.unknown_samples += part.unknown_samples;
  // A blank frame passes for a mask.
  if (samples_ == samples || total_.content == Content::labels) total_.content = part.content;
  if (part.no_data_source != NoDataSource::none) total_.no_data_source = part.no_data_source;
  for (const double value : part.no_data) {
    if (total_.no_data.size() < ValueMap::kMaxSpecials) add_once(value, total_.no_data);
  }
  // What follows the semicolon differs from frame to frame.
  if (!doubts_) doubts_ = survey.warnings;
  std::erase_if(*doubts_, [&](const std::string& doubt) {
    return std::ranges::none_of(survey.warnings, [&](const std::string& again) {
      return again.substr(0, again.find(';')) == doubt.substr(0, doubt.find(';'));
    });
  });
}

void StackReport::warn(const std::string& warning) {
  constexpr std::size_t kMostWarnings = 8;
  if (total_.warnings.size() < kMostWarnings && std::ranges::count(total_.warnings, warning) == 0)
    total_.warnings.push_back(warning);
}

Encoded StackReport::total() const {
  Encoded total = total_;
  const auto mean = [](double sum, std::uint64_t count) {
    return sum / static_cast<double>(std::max<std::uint64_t>(count, 1));
  };
  // An error too small to square is still one.
  const double least = squares_ > 0 ? std::numeric_limits<double>::denorm_min() : 0;
  total.psnr = psnr_of(std::max(mean(squares_, samples_), least),
                       white_ > 0 ? white_ : std::max(high_ - low_, 1.0));
  total.rms_error = std::sqrt(mean(valid_squares_, samples_ - total.unknown_samples));
  if (doubts_) total.warnings.insert(total.warnings.begin(), doubts_->begin(), doubts_->end());
  return total;
}

}  // namespace stipple
