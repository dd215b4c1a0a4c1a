#include "encoder/input/no_data.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "codec/base/number_text.h"
#include "encoder/input/content.h"
#include "encoder/input/key_table.h"
#include "format/values/value_map.h"
#include "stipple/error.h"

namespace stipple {
namespace {

Key highest_of(const PixelLayout& layout) {
  return is_plain(layout.type) ? layout.max_value : facts_of(layout.type).highest;
}

bool can_occur(const PixelLayout& layout, double value) {
  const TypeFacts& facts = facts_of(layout.type);
  if (facts.is_float()) return std::isfinite(value);
  return value == std::floor(value) && value >= static_cast<double>(facts.lowest) &&
         value <= static_cast<double>(highest_of(layout));
}

// In the order of their magnitude.
std::vector<Key> usual_marks(const PixelLayout& layout) {
  const TypeFacts& facts = facts_of(layout.type);
  std::vector<Key> marks{0};
  for (const double value : {-9999.0, -32767.0, -32768.0, 65535.0}) {
    if (can_occur(layout, value)) marks.push_back(nearest_key(layout.type, value));
  }
  marks.insert(marks.end(), {facts.lowest, highest_of(layout)});
  return marks;
}

void add_no_data(Key key, NoDataSource source, Survey& survey) {
  const auto add = [&](Key one) {
    const auto place = std::ranges::lower_bound(survey.no_data, one);
    if (place == survey.no_data.end() || *place != one) survey.no_data.insert(place, one);
  };
  const bool is_zero = facts_of(survey.type()).is_float() && (key == 0 || key == -1);
  add(is_zero ? 0 : key);
  if (is_zero && survey.histogram.count_of(-1) > 0) add(-1);
  survey.no_data_source = source;
}

struct Nearest {
  std::optional<Key> below;
  std::optional<Key> above;
};

Nearest nearest_samples(const Survey& survey, Key key) {
  Nearest nearest;
  const auto meet = [&](Key other) {
    if (!facts_of(survey.type()).is_finite(other)) return;
    if (other <= key) nearest.below = std::max(nearest.below.value_or(other), other);
    if (other > key) nearest.above = std::min(nearest.above.value_or(other), other);
  };
  if (survey.histogram.is_complete) {
    for (const ValueCount& entry : survey.histogram.entries) meet(entry.key);
  } else {
    survey.pixels.for_each_key(meet);
  }
  return nearest;
}

// Programs print a float to six digits or more, and people shorten a huge number further.
bool is_printed_as(double sample, double given) {
  constexpr int kFewestDigits = 6;
  constexpr double kHuge = 1e7;
  const int digits = std::max(significant_digits(SampleType::float64, given),
                              std::abs(given) < kHuge ? kFewestDigits : 2);
  return rounded_to_digits(sample, digits) == given;
}

struct Match {
  Key key = 0;
  bool occurs = false;
  /// If it does not occur.
  std::optional<Key> nearest = std::nullopt;
};

Match match_value(const Survey& survey, double value) {
  const Key key = nearest_key(survey.type(), value);
  const bool is_zero = value == 0 && facts_of(survey.type()).is_float();
  if (survey.histogram.count_of(key) > 0 || (is_zero && survey.histogram.count_of(~key) > 0))
    return {key, true};
  const auto [below, above] = nearest_samples(survey, key);
  if (!below && !above) return {key, false};
  const bool is_below =
      !above || (below && value - survey.number(*below) <= survey.number(*above) - value);
  const Key nearest = is_below ? *below : *above;
  const std::optional<Key> other = is_below ? above : below;
  // Where samples are dense, one of them is printed so by chance.
  const bool is_meant = is_printed_as(survey.number(nearest), value) &&
                        !(other && is_printed_as(survey.number(*other), value));
  return is_meant ? Match{nearest, true} : Match{key, false, nearest};
}

// The value of most masked samples.
std::optional<Key> value_under_mask(const Survey& survey) {
  KeyTable counts;
  std::uint64_t masked = 0;
  std::size_t sample = 0;
  survey.pixels.for_each_key([&](Key key) {
    if (survey.metadata.mask[sample++ / survey.pixels.layout.channels] != 0) return;
    counts.add(key, 1);
    ++masked;
  });
  for (const auto [key, count] : counts.slots()) {
    if (2 * count > masked && facts_of(survey.type()).is_finite(key)) return key;
  }
  return std::nullopt;
}

using Entries = std::span<const ValueCount>;

// At one end of the values, beyond a gap that dwarfs those that follow it.
bool lies_beyond_a_gap(const Survey& survey, Entries entries, Key mark) {
  constexpr std::size_t kGaps = 16;
  constexpr double kDwarfs = 16;
  const bool is_low = entries.front().key == mark;
  if (entries.size() < 3 || (!is_low && entries.back().key != mark)) return false;
  const auto inward = [&](std::size_t steps) {
    return survey.number(entries[is_low ? steps : entries.size() - 1 - steps].key);
  };
  const std::size_t gaps = std::min(kGaps, entries.size() - 2);
  return std::abs(inward(1) - inward(0)) * static_cast<double>(gaps) >
         kDwarfs * std::abs(inward(1 + gaps) - inward(1));
}

// Nearly everywhere, its neighbours differ from it by far more than they do from each other.
bool lies_below_cliffs(const Survey& survey, Key mark) {
  constexpr std::size_t kLookedAt = 1 << 13;
  constexpr double kCliff = 8;
  const PixelView& pixels = survey.pixels;
  std::vector<double> steps;
  std::vector<double> rim;
  std::vector<Key> row;
  const int rows = 1 + static_cast<int>(pixels.sample_count() / kLookedAt);
  for (int y = std::min(rows, pixels.layout.height) / 2; y < pixels.layout.height; y += rows) {
    pixels.load_row(y, row);
    for (std::size_t i = pixels.layout.channels; i < row.size(); ++i) {
      const Key left = row[i - pixels.layout.channels];
      if (left == row[i] || !survey.is_valid(left) || !survey.is_valid(row[i])) continue;
      const bool is_rim = left == mark || row[i] == mark;
      (is_rim ? rim : steps).push_back(std::abs(survey.number(left) - survey.number(row[i])));
    }
  }
  if (rim.empty()) return false;
  // A scene of flat planes has no steps but those between them.
  double usual = facts_of(survey.type()).is_float() ? 0 : 1;
  if (8 * steps.size() > rim.size() && steps.size() * 16 * rows > pixels.sample_count()) {
    std::nth_element(steps.begin(), steps.begin() + std::ssize(steps) / 2, steps.end());
    usual = steps[steps.size() / 2];
  }
  const auto cliffs =
      std::ranges::count_if(rim, [&](double step) { return step > kCliff * usual; });
  return 10 * cliffs >= 9 * std::ssize(rim);
}

// One value at an end, which many samples have, and which is further from the scene than that is
// wide.
std::optional<Key> far_plane(const Survey& survey, Entries entries) {
  constexpr std::size_t kScene = 32;
  constexpr double kVast = 1000;
  constexpr std::uint64_t kFewest = 4;
  if (entries.size() < 2) return std::nullopt;
  for (const bool is_low : {false, true}) {
    const ValueCount& end = is_low ? entries.front() : entries.back();
    const Entries rest = is_low ? entries.subspan(1) : entries.first(entries.size() - 1);
    const double low = survey.number(rest.front().key);
    const double high = survey.number(rest.back().key);
    const double gap = is_low ? low - survey.number(end.key) : survey.number(end.key) - high;
    const double magnitude = std::max(std::abs(low), std::abs(high));
    const bool is_far =
        rest.size() > kScene ? gap > high - low : magnitude > 0 && gap > kVast * magnitude;
    if (is_far &&
        end.count >= std::max<std::uint64_t>(kFewest, survey.pixels.sample_count() / 1000))
      return end.key;
  }
  return std::nullopt;
}

[[gnu::flatten]] void keep_valid(std::vector<ValueCount>& entries, const Survey& survey) {
  std::erase_if(entries, [&](const ValueCount& entry) { return !survey.is_valid(entry.key); });
}

}  // namespace

std::vector<Key> likely_no_data(const PixelLayout& layout, const Metadata& metadata,
                                const std::vector<double>& given) {
  std::vector<Key> keys = usual_marks(layout);
  for (const double value : given) keys.push_back(nearest_key(layout.type, value));
  if (metadata.no_data) keys.push_back(nearest_key(layout.type, *metadata.no_data));
  return keys;
}

void take_given_no_data(const std::vector<double>& given, Survey& survey) {
  const PixelLayout& layout = survey.pixels.layout;
  const bool is_float = facts_of(layout.type).is_float();
  survey.no_data_source = NoDataSource::options;
  for (const double value : given) {
    if (is_float && !std::isfinite(value)) continue;  // Those are always unknown.
    if (!can_occur(layout, value)) {
      throw Error(ErrorCode::invalid_argument, "a no-data value must be a whole number from " +
                                                   std::to_string(facts_of(layout.type).lowest) +
                                                   " to " + std::to_string(highest_of(layout)) +
                                                   " for this image");
    }
    const Match match = match_value(survey, value);
    add_no_data(match.key, NoDataSource::options, survey);
    if (match.occurs) continue;
    survey.warnings.push_back(
        "no sample has the no-data value " + sample_text(SampleType::float64, value) +
        (match.nearest
             ? "; the nearest is " + sample_text(layout.type, survey.number(*match.nearest))
             : ""));
  }
  if (std::ssize(survey.no_data) > ValueMap::kMaxSpecials) {
    throw Error(
        ErrorCode::invalid_argument,
        "there can be at most " + std::to_string(ValueMap::kMaxSpecials) + " no-data values");
  }
}

void take_declared_no_data(Survey& survey) {
  const Metadata& metadata = survey.metadata;
  if (metadata.no_data && can_occur(survey.pixels.layout, *metadata.no_data)) {
    add_no_data(match_value(survey, *metadata.no_data).key, NoDataSource::metadata, survey);
  } else if (metadata.no_data && !std::isfinite(*metadata.no_data) &&
             facts_of(survey.type()).is_float()) {
    survey.no_data_source = NoDataSource::metadata;
  } else if (!metadata.mask.empty()) {
    survey.no_data_source = NoDataSource::metadata;
    if (const auto key = value_under_mask(survey))
      add_no_data(*key, NoDataSource::metadata, survey);
  }
}

void take_evident_no_data(Survey& survey) {
  const PixelLayout& layout = survey.pixels.layout;
  if (survey.content == Content::picture || !survey.metadata.palette.empty()) return;
  if (layout.type == SampleType::uint8) {
    if (survey.content == Content::labels) return;
    for (const Key key : holes_of_depth_picture(survey))
      add_no_data(key, NoDataSource::samples, survey);
    return;
  }
  std::vector<ValueCount> entries = survey.histogram.entries;
  keep_valid(entries, survey);
  const auto take = [&](Key key) {
    add_no_data(key, NoDataSource::samples, survey);
    keep_valid(entries, survey);
  };
  // From the outside in, as each may hide the gap beside the next. In colour, 0 is black.
  const bool is_colour = layout.channels > 1 && !survey.metadata.has_data_bands;
  std::vector<Key> marks = usual_marks(layout);
  for (; !marks.empty() && entries.size() > 1; marks.pop_back()) {
    const Key mark = marks.back();
    if (survey.histogram.count_of(mark) == 0 || !survey.is_valid(mark) || (mark == 0 && is_colour))
      continue;
    if (lies_beyond_a_gap(survey, entries, mark) || lies_below_cliffs(survey, mark)) take(mark);
  }
  // In a long stack, ever new far planes must not fill the list.
  constexpr std::size_t kMostFound = 16;
  if (survey.no_data.size() >= kMostFound) return;
  if (const auto key = far_plane(survey, entries)) take(*key);
}

}  // namespace stipple
