#include "encoder/input/survey.h"

#include <iterator>

#include "encoder/input/content.h"
#include "encoder/input/no_data.h"
#include "encoder/input/scene_range.h"

namespace stipple {
namespace {

// A stack is pictures throughout or nowhere. Grey slices are a scan's, and not a film's.
Content content_in_stack(const Survey& survey, const Precedent& stack) {
  if (stack.content == Content::picture) return Content::picture;
  const Content own = content_of(survey);
  const bool may_be_picture = !stack.content && survey.pixels.layout.channels > 1;
  return own == Content::picture && !may_be_picture ? Content::measurement : own;
}

}  // namespace

[[gnu::flatten]] std::uint64_t Survey::unknown_samples() const {
  std::uint64_t count = 0;
  for (const ValueCount& entry : histogram.entries) count += is_valid(entry.key) ? 0 : entry.count;
  return count;
}

Survey survey_of(const PixelView& pixels, const Metadata& metadata, const EncodeOptions& options,
                 const Precedent* stack) {
  Survey survey{pixels, metadata};
  survey.histogram = histogram_of(pixels, likely_no_data(pixels.layout, metadata, options.no_data));
  survey.content = stack != nullptr ? content_in_stack(survey, *stack) : content_of(survey);
  if (!options.no_data.empty()) {
    take_given_no_data(options.no_data, survey);
  } else if (options.find_no_data) {
    take_declared_no_data(survey);
    if (survey.no_data_source == NoDataSource::none) {
      if (stack != nullptr && !stack->no_data.empty()) {
        survey.no_data = stack->no_data;
        survey.no_data_source = NoDataSource::samples;
      }
      take_evident_no_data(survey);
    }
  }
  if (survey.content == Content::measurement &&
      (!options.find_no_data || !options.no_data.empty())) {
    Survey unbidden = survey;
    take_evident_no_data(unbidden);
    std::ranges::set_difference(unbidden.no_data, survey.no_data, std::back_inserter(survey.marks));
  }
  survey.scene = scene_range(survey);
  survey.keeps_hidden = options.keep_hidden && survey.has_alpha();
  return survey;
}

}  // namespace stipple
