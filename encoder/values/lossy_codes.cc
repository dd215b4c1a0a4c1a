#include "encoder/values/lossy_codes.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "codec/base/integer_samples.h"
#include "decoder/holes/holes.h"
#include "decoder/values/values.h"
#include "encoder/holes/fill_holes.h"
#include "encoder/holes/find_holes.h"
#include "encoder/input/key_table.h"
#include "encoder/values/specials.h"
#include "format/entropy/raw_bits.h"
#include "format/holes/holes.h"

namespace stipple {
namespace {

bool has_outliers(const Survey& survey) {
  return std::ranges::any_of(survey.histogram.entries, [&](const ValueCount& entry) {
    return survey.is_valid(entry.key) && !survey.is_in_scene(entry.key);
  });
}

bool are_guessed(const Survey& survey) { return survey.no_data_source != NoDataSource::options; }

// Replaces the marked samples by a continuation of the others that are no holes.
void fill_marked(std::vector<std::uint8_t> marks, LossyCodes& lossy) {
  if (std::ranges::count(marks, 0) == std::ssize(marks)) return;
  for (std::size_t i = 0; i < lossy.holes.kinds.size(); ++i) marks[i] |= lossy.holes.kinds[i];
  lossy.codes = fill_holes(std::move(lossy.codes), {{0}, std::move(marks)});
  apply_holes(lossy.codes, lossy.holes);
}

LossyCodes plain_codes(const Survey& survey, Keeping keeping) {
  const PixelLayout& layout = survey.pixels.layout;
  LossyCodes lossy{{survey.pixels.size(), layout.channels, layout.max_value}};
  lossy.codes = image_of(survey.pixels);
  const bool keeps_holes = keeping.guessed_holes || !are_guessed(survey);
  if (keeps_holes)
    lossy.holes = find_holes(lossy.codes, {survey.no_data.begin(), survey.no_data.end()});
  lossy.is_guessed.resize(1 + lossy.holes.values.size(), are_guessed(survey));
  lossy.is_guessed[0] = false;
  if (keeps_holes && !has_outliers(survey)) return lossy;
  std::vector<std::uint8_t> marks;
  survey.pixels.for_each_key([&](Key key) { marks.push_back(survey.is_in_scene(key) ? 0 : 1); });
  fill_marked(std::move(marks), lossy);
  return lossy;
}

// All NaNs count as one.
void choose_specials(const Survey& survey, Keeping keeping, ValueMap& map) {
  std::vector<ValueCount> others;
  bool has_nan = false;
  for (const ValueCount& entry : survey.histogram.entries) {
    if (survey.is_in_scene(entry.key) || (survey.is_valid(entry.key) && !keeping.outliers))
      continue;
    if (std::isnan(survey.number(entry.key)) && std::exchange(has_nan, true)) continue;
    others.push_back(survey.is_valid(entry.key) ? entry : ValueCount{entry.key, UINT64_MAX});
  }
  list_specials(survey, std::move(others), map);
  if (keeping.guessed_holes || !are_guessed(survey)) return;
  std::erase_if(map.specials, [&](const Special& special) {
    return special.is_no_data && facts_of(map.type).is_finite(special.key);
  });
}

void choose_scale(const Survey& survey, LossyCodes& lossy) {
  ValueMap& map = *lossy.map;
  const bool is_float = facts_of(map.type).is_float();
  double low = survey.number(survey.scene.low);
  double high = survey.number(survey.scene.high);
  // The nominal range keeps 8- and 16-bit pictures exact, and gives alpha its two ends.
  const double white = survey.pixels.layout.max_value;
  if (white > 0 && low >= 0 && high <= white &&
      (survey.has_alpha() || (is_float && high - low >= 0.5))) {
    low = 0;
    high = white;
  }
  const int others = static_cast<int>(map.code_count() - map.levels);
  const double room = UINT16_MAX - others;
  const double steps = is_float ? room : std::clamp(high - low, 1.0, room);
  map.levels = static_cast<std::uint32_t>(steps) + 1;
  map.linear = {low, high - low, steps};
  if (!std::isfinite(high - low) || high - low == steps)
    map.linear = {low, high / steps - low / steps};
  if (!is_float && high - low == steps) map.linear.step = 1;

  lossy.header.max_value = static_cast<int>(steps) + others;
  const bool fits_header = map.type == SampleType::float32 && !map.has_escape &&
                           !survey.keeps_hidden &&
                           std::ranges::all_of(map.specials, &Special::is_no_data);
  if (!fits_header) {
    lossy.header.mapped = {map.type, is_plain(map.type) ? survey.pixels.layout.max_value : 0};
    return;
  }
  lossy.header.is_float = true;
  lossy.header.scale = {static_cast<float>(low), static_cast<float>(high)};
  for (const Special& special : map.specials)
    lossy.header.scale.specials.push_back(
        static_cast<std::uint32_t>(bits_of_key(map.type, special.key)));
  map = value_map_of(lossy.header.scale);
}

LossyCodes mapped_codes(const Survey& survey, Keeping keeping) {
  const PixelLayout& layout = survey.pixels.layout;
  LossyCodes lossy{{survey.pixels.size(), layout.channels}, ValueMap{layout.type}};
  ValueMap& map = *lossy.map;
  choose_specials(survey, keeping, map);
  choose_scale(survey, lossy);

  KeyTable special_codes;
  std::uint64_t nan_code = map.escape_code();
  lossy.is_guessed.push_back(false);
  for (const auto [key, is_no_data] : map.specials) {
    const std::uint64_t code = map.levels + special_codes.size();
    special_codes.add(key, code);
    if (std::isnan(survey.number(key))) nan_code = code;
    lossy.is_guessed.push_back(is_no_data && facts_of(map.type).is_finite(key) &&
                               are_guessed(survey));
  }
  if (map.has_escape) lossy.is_guessed.push_back(false);

  lossy.codes =
      Image::integers(layout.width, layout.height, layout.channels, lossy.header.max_value);
  std::vector<std::uint8_t> marks(survey.pixels.sample_count());
  RawBitWriter raw;
  const double per_unit = map.linear.step > 0 ? map.linear.divisor / map.linear.step : 0;
  const auto code_of = [&](Key key, std::uint8_t& mark) -> std::uint64_t {
    const double number = survey.number(key);
    if (survey.is_in_scene(key)) {
      const double steps = (number / 2 - map.linear.origin / 2) * per_unit * 2;
      return static_cast<std::uint64_t>(steps > 0 ? std::min(steps + 0.5, map.levels - 1.0) : 0);
    }
    const std::uint64_t code = std::isnan(number) ? nan_code : special_codes.find(key);
    if (code != 0 && code != map.escape_code()) return code;
    mark = std::isfinite(number) && !(keeping.outliers && survey.is_valid(key)) ? 1 : 0;
    if (mark == 0) raw.write(bits_of_key(map.type, key), 8 * facts_of(map.type).bytes);
    return mark == 0 ? map.escape_code() : 0;
  };
  visit_integers(lossy.codes, [&]<class Sample>(Sample* next) {
    auto mark = marks.begin();
    survey.pixels.for_each_key(
        [&](Key key) { *next++ = static_cast<Sample>(code_of(key, *mark++)); });
  });
  map.raw_bits = std::move(raw).finish();

  std::vector<int> values(map.code_count() - map.levels);
  std::iota(values.begin(), values.end(), map.levels);
  lossy.holes = find_holes(lossy.codes, std::move(values));
  fill_marked(std::move(marks), lossy);
  return lossy;
}

}  // namespace

LossyCodes lossy_codes(const Survey& survey, Keeping keeping) {
  const bool needs_map =
      !is_plain(survey.type()) || survey.keeps_hidden || (keeping.outliers && has_outliers(survey));
  return needs_map ? mapped_codes(survey, keeping) : plain_codes(survey, keeping);
}

}  // namespace stipple
