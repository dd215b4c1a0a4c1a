#include "encoder/input/survey.h"

#include "encoder/input/content.h"
#include "encoder/input/no_data.h"
#include "encoder/input/scene_range.h"

namespace stipple {

std::uint64_t Survey::unknown_samples() const {
  std::uint64_t count = 0;
  for (const ValueCount& entry : histogram.entries) count += is_valid(entry.key) ? 0 : entry.count;
  return count;
}

Survey survey_of(const PixelView& pixels, const Metadata& metadata, const EncodeOptions& options) {
  Survey survey{pixels, metadata};
  survey.histogram = histogram_of(pixels, likely_no_data(pixels.layout, metadata, options.no_data));
  survey.content = content_of(survey);
  if (!options.no_data.empty()) {
    take_given_no_data(options.no_data, survey);
  } else if (options.find_no_data) {
    take_declared_no_data(survey);
    if (survey.no_data_source == NoDataSource::none) take_evident_no_data(survey);
  }
  survey.scene = scene_range(survey);
  survey.keeps_hidden = options.keep_hidden && survey.has_alpha();
  return survey;
}

}  // namespace stipple
