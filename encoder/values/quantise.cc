// Chooses a value map. Where the distinct samples can be listed, they are gathered into levels one
// by one. Where they are dense, each sample is rounded to a scale on its own.

#include "encoder/values/quantise.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "codec/base/portable_math.h"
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
Quantised code_samples(const PixelView& pixels, ValueMap map, const CodeOf& code_of) {
  Raster codes = blank_codes(pixels.layout, map);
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
void look_up_codes(const PixelView& pixels, const KeyTable& table, Raster& codes) {
  std::vector<Narrow> code_of(std::size_t{1} << (8 * sizeof(Sample)));
  for (const auto [key, number] : table.slots()) {
    if (number != 0)
      code_of[static_cast<Sample>(bits_of_key(pixels.type(), key))] =
          static_cast<Narrow>(number - 1);
  }
  Narrow* next = codes.samples<Narrow>().data();
  for (const Sample sample : pixels.samples<Sample>()) *next++ = code_of[sample];
}

Quantised code_listed(const PixelView& pixels, ValueMap map, const KeyTable& table) {
  if (facts_of(map.type).bytes == 2 && !map.has_escape && map.code_count() <= UINT16_MAX + 1) {
    Raster codes = blank_codes(pixels.layout, map);
    if (codes.layout.type == SampleType::uint8) {
      look_up_codes<std::uint16_t, std::uint8_t>(pixels, table, codes);
    } else {
      look_up_codes<std::uint16_t, std::uint16_t>(pixels, table, codes);
    }
    return {std::move(map), std::move(codes)};
  }
  const std::uint32_t escape = map.escape_code();
  return code_samples(pixels, std::move(map), [&](Key key, RawBitWriter& /*raw*/) {
    const std::uint64_t number = table.find(key);
    return number != 0 ? number - 1 : escape;
  });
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

// Nothing if the levels are too many, or if a table is needed and does not pay.
std::optional<Quantised> quantise_listed(const Survey& survey, const Histogram& histogram,
                                         ValueMap map, std::uint32_t max_codes) {
  std::vector<ValueCount> entries;
  std::vector<ValueCount> others;
  const bool reaches_all = !facts_of(map.type).is_float() || map.keys;
  for (const ValueCount& entry : histogram.entries) {
    const bool has_level = survey.is_valid(entry.key) && (reaches_all || place_on(map, entry.key));
    (has_level ? entries : others).push_back(entry);
  }
  list_specials(survey, std::move(others), map);
  const std::vector<Level> levels =
      cover_entries(entries, survey, map, SampleTolerance(survey, *map.bound));
  const std::uint32_t room = max_codes - (map.code_count() - map.levels);
  if (levels.size() > std::min(room, ValueMap::kMaxTable)) return std::nullopt;
  if (!levels.empty() && !lay_out_levels(levels, room, map)) return std::nullopt;
  KeyTable table = codes_of_specials(map);
  for (std::size_t rank = 0, entry = 0; rank < levels.size(); ++rank) {
    const std::uint64_t code = map.table.empty() ? levels[rank].index - map.first : rank;
    for (; entry < levels[rank].end; ++entry) table.add(entries[entry].key, 1 + code);
  }
  return code_listed(survey.pixels, std::move(map), table);
}

// Nothing if the scale cannot reach across the scene.
std::optional<Quantised> quantise_dense(const Survey& survey, ValueMap map,
                                        std::uint32_t max_codes) {
  constexpr std::uint64_t kCommon = 4;
  const SampleTolerance tolerance(survey, *map.bound);
  const std::optional<Placement> low = place_on(map, survey.scene.low);
  const std::optional<Placement> high = place_on(map, survey.scene.high);
  if (!low || !high) return std::nullopt;

  std::vector<ValueCount> others;
  for (const ValueCount& entry : survey.histogram.entries) {
    // Zero shares its index with all the smallest floats, and no linear scale has -0.
    const bool is_zero =
        entry.key == 0 ? map.keys.has_value() : entry.key == -1 && facts_of(map.type).is_float();
    const bool is_dear = is_zero && tolerance.is_exact() && entry.count >= kCommon;
    if (!survey.is_in_scene(entry.key) || is_dear ||
        (tolerance.pins(entry.key) && !tolerance.is_exact()))
      others.push_back(entry);
  }
  list_specials(survey, std::move(others), map);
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
    if (const std::uint64_t number = specials.find(key); number != 0) return number - 1;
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

}  // namespace

Raster blank_codes(const PixelLayout& layout, const ValueMap& map) {
  const SampleType narrow =
      map.code_count() <= UINT8_MAX + 1 ? SampleType::uint8 : SampleType::uint16;
  return make_raster({layout.width, layout.height, layout.channels,
                      map.code_count() <= UINT16_MAX + 1 ? narrow : SampleType::uint32});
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
