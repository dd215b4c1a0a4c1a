// Chooses a value map. Where the distinct samples can be listed, they are gathered into levels one
// by one. Where they are dense, each sample is rounded to a scale on its own.

#include "encoder/values/quantise.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "codec/base/portable_math.h"
#include "codec/base/unroll.h"
#include "decoder/code_grid.h"
#include "decoder/values/values.h"
#include "encoder/input/key_table.h"
#include "encoder/values/indexer.h"
#include "encoder/values/levels.h"
#include "encoder/values/scale_search.h"
#include "encoder/values/specials.h"
#include "encoder/values/tolerance.h"
#include "format/entropy/raw_bits.h"

namespace stipple {
namespace {

// Gives each sample the code that code_of(key, raw bits) returns.
template <class CodeOf>
[[gnu::flatten]] Quantised code_samples(const PixelView& pixels, ValueMap map,
                                        const CodeOf& code_of) {
  Raster codes = blank_codes(pixels.layout, map.code_count());
  const std::size_t escape = map.escape_code();
  map.has_escape = false;
  RawBitWriter raw;
  std::vector<Key> row;
  for (int y = 0; y < pixels.layout.height; ++y) {
    pixels.load_row(y, row);
    for (Key& key : row) {
      const std::size_t code = code_of(key, raw);
      if (code == escape) {
        raw.write(bits_of_key(map.type, key), 8 * facts_of(map.type).bytes);
        map.has_escape = true;
      }
      key = static_cast<Key>(code);
    }
    store_keys(codes.layout.type, row, &codes.bytes[y * codes.layout.stride]);
  }
  map.raw_bits = std::move(raw).finish();
  return {std::move(map), std::move(codes)};
}

// Holds each code plus 1.
KeyTable codes_of_specials(const ValueMap& map) {
  KeyTable codes;
  for (const Special& special : map.specials) codes.add(special.key, 1 + map.levels + codes.size());
  return codes;
}

template <class Sample, class Narrow>
void look_up_codes(const PixelView& pixels, const Histogram& histogram,
                   const std::vector<std::uint32_t>& listed, Raster& codes) {
  std::vector<Narrow> code_of(std::size_t{1} << (8 * sizeof(Sample)));
  for (std::size_t i = 0; i < listed.size(); ++i) {
    code_of[static_cast<Sample>(bits_of_key(pixels.type(), histogram.entries[i].key))] =
        static_cast<Narrow>(listed[i]);
  }
  const Narrow* const table = code_of.data();
  Narrow* next = codes.samples<Narrow>().data();
  STIPPLE_UNROLL(8)
  for (const Sample sample : pixels.samples<Sample>()) *next++ = table[sample];
}

// `listed` has the code of each entry of the histogram.
Quantised code_listed(const PixelView& pixels, ValueMap map, const Histogram& histogram,
                      const std::vector<std::uint32_t>& listed) {
  const int bytes = facts_of(map.type).bytes;
  if (!map.has_escape && bytes <= 2 && map.code_count() <= 1U << (8 * bytes)) {
    Raster codes = blank_codes(pixels.layout, map.code_count());
    if (bytes == 1) {
      look_up_codes<std::uint8_t, std::uint8_t>(pixels, histogram, listed, codes);
    } else if (codes.layout.type == SampleType::uint8) {
      look_up_codes<std::uint16_t, std::uint8_t>(pixels, histogram, listed, codes);
    } else {
      look_up_codes<std::uint16_t, std::uint16_t>(pixels, histogram, listed, codes);
    }
    return {std::move(map), std::move(codes)};
  }
  KeyTable table;
  for (std::size_t i = 0; i < listed.size(); ++i)
    table.add(histogram.entries[i].key, 1 + listed[i]);
  return code_samples(pixels, std::move(map),
                      [&](Key key, RawBitWriter& /*raw*/) { return table.find(key) - 1; });
}

// As a table or as a range of the scale. False if they need a table that does not pay.
bool lay_out_levels(const std::vector<Level>& levels, std::uint32_t room, ValueMap& map) {
  const auto [low, high] = std::ranges::minmax_element(levels, {}, &Level::index);
  const std::uint64_t width = static_cast<std::uint64_t>(high->index) - low->index;
  const bool is_corrected =
      std::ranges::any_of(levels, [](const Level& level) { return level.correction != 0; });
  const bool pays = width >= levels.size() && table_pays(levels);
  if (width >= room && !pays && !map.bound->is_percent) return false;
  if (!is_corrected && width < room && !pays) {
    map.first = low->index;
    map.levels = static_cast<std::uint32_t>(width + 1);
    return true;
  }
  map.levels = static_cast<std::uint32_t>(levels.size());
  for (const Level& level : levels) {
    map.table.push_back(level.index);
    if (is_corrected) map.corrections.push_back(level.correction);
  }
  return true;
}

[[gnu::flatten]] std::vector<ValueCount> entries_with_levels(const Survey& survey,
                                                             const Histogram& histogram,
                                                             const ValueMap& map,
                                                             std::vector<ValueCount>& others) {
  std::vector<ValueCount> entries = histogram.entries;
  const bool reaches_all = !facts_of(map.type).is_float() || map.keys;
  std::erase_if(entries, [&](const ValueCount& entry) {
    const bool has_level = survey.is_valid(entry.key) && !survey.is_mark(entry.key) &&
                           (reaches_all || place_on(map, entry.key));
    if (!has_level) others.push_back(entry);
    return !has_level;
  });
  return entries;
}

// Nothing if the levels are too many, or if a table is needed and does not pay.
std::optional<Quantised> quantise_listed(const Survey& survey, const Histogram& histogram,
                                         ValueMap map, std::uint32_t max_codes) {
  std::vector<ValueCount> others;
  const std::vector<ValueCount> entries = entries_with_levels(survey, histogram, map, others);
  list_specials(survey, std::move(others), map);
  const std::vector<Level> levels =
      cover_entries(entries, survey, map, SampleTolerance(survey, *map.bound));
  const std::uint32_t room = max_codes - (map.code_count() - map.levels);
  if (levels.size() > std::min(room, ValueMap::kMaxTable)) return std::nullopt;
  if (!levels.empty() && !lay_out_levels(levels, room, map)) return std::nullopt;
  const KeyTable specials = codes_of_specials(map);
  std::vector<std::uint32_t> listed(histogram.entries.size());
  for (std::size_t i = 0, entry = 0, rank = 0; i < listed.size(); ++i) {
    const Key key = histogram.entries[i].key;
    if (entry < entries.size() && entries[entry].key == key) {
      rank += entry++ == levels[rank].end ? 1 : 0;
      listed[i] =
          static_cast<std::uint32_t>(map.table.empty() ? levels[rank].index - map.first : rank);
    } else {
      const auto number = static_cast<std::uint32_t>(specials.find(key));
      listed[i] = number != 0 ? number - 1 : map.escape_code();
    }
  }
  Quantised result = code_listed(survey.pixels, std::move(map), histogram, listed);
  if (survey.has_alpha()) return result;  // Hidden colour does not count.
  const ValueMapper mapper(result.map, survey.pixels.layout.max_value);
  std::vector<Key> decoded(listed.size());
  for (std::size_t i = 0; i < listed.size(); ++i) {
    decoded[i] =
        listed[i] < result.map.escape_code() ? mapper.key_of(listed[i]) : histogram.entries[i].key;
  }
  result.errors = errors_of(survey, histogram, decoded);
  return result;
}

std::vector<ValueCount> entries_off_scale(const Survey& survey, const ValueMap& map,
                                          const SampleTolerance& tolerance) {
  constexpr std::uint64_t kCommon = 4;
  std::vector<ValueCount> others;
  for (const ValueCount& entry : survey.histogram.entries) {
    // Zero shares its index with all the smallest floats, and no linear scale has -0.
    const bool is_zero =
        entry.key == 0 ? map.keys.has_value() : entry.key == -1 && facts_of(map.type).is_float();
    const bool is_dear = is_zero && tolerance.is_exact() && entry.count >= kCommon;
    if (!survey.is_in_scene(entry.key) || survey.is_mark(entry.key) || is_dear ||
        (tolerance.pins(entry.key) && !tolerance.is_exact()))
      others.push_back(entry);
  }
  return others;
}

// Nothing if the scale cannot reach across the scene.
std::optional<Quantised> quantise_dense(const Survey& survey, ValueMap map,
                                        std::uint32_t max_codes) {
  const SampleTolerance tolerance(survey, *map.bound);
  const std::optional<Placement> low = place_on(map, survey.scene.low);
  const std::optional<Placement> high = place_on(map, survey.scene.high);
  if (!low || !high) return std::nullopt;

  list_specials(survey, entries_off_scale(survey, map, tolerance), map);
  map.has_escape = true;
  const auto width = [&] {
    return static_cast<std::uint64_t>(high->index >> map.low_bits) - (low->index >> map.low_bits);
  };
  while (width() >= max_codes - map.specials.size() - 1) ++map.low_bits;
  map.first = low->index >> map.low_bits;
  map.levels = static_cast<std::uint32_t>(width() + 1);

  const KeyTable specials = codes_of_specials(map);
  const ValueMapper mapper(map, survey.pixels.layout.max_value);
  const Key unused = map.keys ? (Key{1} << map.keys->unused_bits) - 1 : 0;
  return code_samples(survey.pixels, map, [&](Key key, RawBitWriter& raw) -> std::uint64_t {
    if (const std::uint64_t number = specials.size() > 0 ? specials.find(key) : 0; number != 0)
      return number - 1;
    if (key < survey.scene.low || key > survey.scene.high) return map.escape_code();
    const Placement place = *place_on(map, key);
    const bool is_kept = map.keys ? ((key < 0 ? ~key : key) & unused) == 0
                                  : tolerance.accepts(key, mapper.key_at(place.index));
    if (!is_kept) return map.escape_code();
    if (map.low_bits > 0) raw.write(place.index, map.low_bits);
    if (place.raw_bits > 0) raw.write(place.raw, place.raw_bits);
    return (place.index >> map.low_bits) - map.first;
  });
}

// The widest steps from which rounding to the type still leaves every sample within the bound.
// Nothing if the samples themselves lie further apart.
std::optional<LinearScale> scale_for_bound(const Survey& survey, double bound) {
  const double low = survey.number(survey.scene.low);
  const double high = survey.number(survey.scene.high);
  if (!facts_of(survey.type()).is_float()) {
    const double whole = std::floor(std::min(bound, high - low));
    return LinearScale{std::min(low + whole, std::floor((low + high) / 2)), 2 * whole + 1};
  }
  const Key top = std::max<Key>(nearest_key(survey.type(), std::max(-low, high) + bound), 1);
  const double spacing = survey.number(top) - survey.number(top - 1);
  const double half =
      std::min(std::max(bound * (1 - 1e-9) - spacing, bound / 2), high / 2 - low / 2 + bound / 2);
  const double keys =
      static_cast<double>(survey.scene.high) - static_cast<double>(survey.scene.low);
  if (!std::isnormal(2 * half) || (high / 2 - low / 2) / half > keys) return std::nullopt;
  return LinearScale{low + half * (1 - 1e-6), 2 * half};
}

// Fine enough that a level can be put within a 64th of where a bound in percent wants it.
KeyScale scale_for_percent(SampleType type, double percent) {
  const int needed = static_cast<int>(std::clamp(portable::log2(100 / percent), 0.0, 64.0)) + 6;
  return {.unused_bits = std::max(facts_of(type).mantissa_bits - needed, 0)};
}

Quantised quantise_exactly(const Survey& survey, ValueMap map,
                           const std::optional<FoundScale>& found, std::uint32_t max_codes) {
  const bool is_float = facts_of(map.type).is_float();
  const KeyScale keys = is_float ? choose_key_scale(survey) : KeyScale();
  if (found) map.linear = found->scale;
  if (is_float && !found) map.keys = {.unused_bits = keys.unused_bits};
  std::optional<Quantised> result;
  if (survey.histogram.is_complete)
    result = quantise_listed(survey, survey.histogram, map, max_codes);
  if (!result && (!is_float || (found && found->is_exact)))
    result = quantise_dense(survey, map, max_codes);
  if (result) return *std::move(result);
  map.linear = {};
  map.keys = keys;
  return *quantise_dense(survey, std::move(map), max_codes);
}

std::optional<Quantised> quantise_within(const Survey& survey, ValueMap map,
                                         const std::optional<FoundScale>& found,
                                         std::uint32_t max_codes) {
  const ErrorBound bound = *map.bound;
  const bool is_whole = !facts_of(map.type).is_float() || found;
  if (found) map.linear = found->scale;
  if (bound.is_percent) {
    if (!is_whole) map.keys = scale_for_percent(map.type, bound.value);
    if (survey.histogram.is_complete)
      return quantise_listed(survey, survey.histogram, map, max_codes);
    return quantise_listed(survey, histogram_of(survey.pixels, {}, SIZE_MAX), map, max_codes);
  }
  std::optional<Quantised> result;
  if (is_whole && survey.histogram.is_complete)
    result = quantise_listed(survey, survey.histogram, map, max_codes);
  const std::optional<LinearScale> scale = scale_for_bound(survey, bound.value);
  if (result || !scale || (found && scale->step <= found->scale.step / found->scale.divisor))
    return result;
  map.linear = *scale;
  if (!is_whole && survey.histogram.is_complete)
    result = quantise_listed(survey, survey.histogram, map, max_codes);
  return result ? result : quantise_dense(survey, std::move(map), max_codes);
}

// A scale whose steps divide the bound's, and how many of them a level can be off.
std::optional<std::pair<LinearScale, int>> fine_scale(const Survey& survey, double bound) {
  constexpr int kTolerance = 7;
  constexpr double kParts = 2 * kTolerance + 1;
  if (!facts_of(survey.type()).is_float()) {
    const double rounding = std::floor(bound / (4 * kParts));
    const double step = 2 * rounding + 1;
    return std::pair(LinearScale{0, step}, static_cast<int>((bound - rounding) / step));
  }
  const std::optional<FoundScale> found = find_linear_scale(survey);
  const double unit = found ? found->scale.step / found->scale.divisor : 0;
  if (kParts * unit > bound) {
    // Unless the samples are whole, their rounding to the type can add to an error.
    const bool is_whole = unit == std::floor(unit) && found->is_exact;
    return std::pair(found->scale, static_cast<int>(bound / unit - (is_whole ? 0 : 0.01)));
  }
  const std::optional<LinearScale> scale = scale_for_bound(survey, bound);
  if (!scale) return std::nullopt;
  const double step = scale->step / kParts;
  return std::pair(LinearScale{survey.number(survey.scene.low), step}, kTolerance);
}

}  // namespace

FineCodes quantise_finely(const Survey& survey, ErrorBound bound, std::uint32_t max_levels) {
  const double range = survey.number(survey.scene.high) - survey.number(survey.scene.low);
  const auto fine = bound.value > 0 && !bound.is_percent && bound.value < range
                        ? fine_scale(survey, bound.value)
                        : std::nullopt;
  if (fine && fine->second > 0 && range * fine->first.divisor / fine->first.step < max_levels - 4) {
    // A sample that its level does not keep to this becomes an escape.
    const double step = fine->first.step / fine->first.divisor;
    const double rest = std::max(bound.value - fine->second * step, 0.0);
    std::optional<Quantised> result = quantise_dense(
        survey, {survey.type(), ErrorBound{rest}, fine->first}, ValueMap::kMaxLevels);
    if (result) {
      result->map.bound = bound;
      return {*std::move(result), fine->second};
    }
  }
  return {quantise(survey, bound, max_levels)};
}

ValueMap stored_map(const Survey& survey) {
  ValueMap map{survey.type(), ErrorBound()};
  list_specials(survey, {}, map);
  map.has_escape = true;
  RawBitWriter raw;
  survey.pixels.for_each_key(
      [&](Key key) { raw.write(bits_of_key(map.type, key), 8 * facts_of(map.type).bytes); });
  map.raw_bits = std::move(raw).finish();
  return map;
}

Quantised quantise(const Survey& survey, ErrorBound bound, std::uint32_t max_codes) {
  const std::optional<FoundScale> found =
      facts_of(survey.type()).is_float() ? find_linear_scale(survey) : std::nullopt;
  std::optional<Quantised> result;
  if (bound.value > 0) result = quantise_within(survey, {survey.type(), bound}, found, max_codes);
  return result ? *std::move(result)
                : quantise_exactly(survey, {survey.type(), ErrorBound()}, found, max_codes);
}

}  // namespace stipple
