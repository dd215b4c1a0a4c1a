#include "format/values/value_syntax.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "format/entropy/wide_number_model.h"
#include "stipple/error.h"

namespace stipple {
namespace {

void require_sound_map(bool is_sound) {
  if (!is_sound)
    throw Error(ErrorCode::damaged_file, "the file is damaged: its value map is invalid");
}

template <class Coder>
int code_at_most(Coder& coder, int value, int most) {
  const std::uint64_t number = code_gamma(coder, value);
  require_sound_map(number <= static_cast<std::uint64_t>(most));
  return static_cast<int>(number);
}

// 0 and 1 take two bits, and a number with a short mantissa few more.
template <class Coder>
double code_real(Coder& coder, double value) {
  constexpr int kMantissaBits = 52;
  const auto bits = std::bit_cast<std::uint64_t>(value);
  if (coder.code(bits == 0 || value == 1, kEvenOdds)) return coder.code(value == 1, kEvenOdds);
  const int zeros =
      static_cast<int>(code_bits(coder, std::min(std::countr_zero(bits), kMantissaBits), 6));
  require_sound_map(zeros <= kMantissaBits);
  value = std::bit_cast<double>(code_wide_bits(coder, bits >> zeros, 64 - zeros) << zeros);
  require_sound_map(std::isfinite(value));
  return value;
}

template <class Coder>
std::int64_t code_wide_number(Coder& coder, std::int64_t number) {
  const auto folded =
      static_cast<std::uint64_t>(number) << 1U ^ static_cast<std::uint64_t>(number >> 63);
  const int length = code_at_most(coder, static_cast<int>(std::bit_width(folded)), 64);
  if (length == 0) return 0;
  const std::uint64_t result =
      std::uint64_t{1} << (length - 1) | code_wide_bits(coder, folded, length - 1);
  return static_cast<std::int64_t>(result >> 1U ^ (0 - (result & 1U)));
}

ContextId length_of(std::uint64_t number) { return static_cast<ContextId>(std::bit_width(number)); }

std::uint64_t magnitude_of(std::int64_t number) {
  return number < 0 ? ~number + std::uint64_t{1} : number;
}

// Each gap is coded against the median of the last three, which a missing level does not upset.
// Sums wrap around.
template <class Coder>
void code_table(Coder& coder, std::vector<std::int64_t>& table) {
  WideNumberModel model;
  std::array<std::uint64_t, 3> gaps{1, 1, 1};
  std::array<ContextId, 2> misses{};
  table[0] = code_wide_number(coder, table[0]);
  for (std::size_t i = 1; i < table.size(); ++i) {
    const std::uint64_t usual =
        std::clamp(gaps[2], std::min(gaps[0], gaps[1]), std::max(gaps[0], gaps[1]));
    const std::uint64_t expected = table[i - 1] + usual;
    const auto near = [&](std::uint64_t gap) { return gap > usual ? 2 : (gap < usual ? 1 : 0); };
    const std::int64_t miss =
        model.code(coder, static_cast<std::int64_t>(table[i] - expected),
                   context_of(length_of(usual), near(gaps[0]), near(gaps[1]), near(gaps[2])),
                   context_of(misses[0], misses[1]));
    table[i] = static_cast<std::int64_t>(expected + miss);
    gaps = {usual + miss, gaps[0], gaps[1]};
    misses = {length_of(magnitude_of(miss)), misses[0]};
  }
}

template <class Coder>
void code_corrections(Coder& coder, std::vector<std::int64_t>& corrections) {
  WideNumberModel model;
  std::int64_t last = 0;
  for (std::int64_t& correction : corrections) {
    correction =
        model.code(coder, correction, 0, context_of(length_of(magnitude_of(last)), last < 0));
    last = correction;
  }
}

template <class Coder>
void code_value_scale(Coder& coder, ValueMap& map) {
  const TypeFacts& facts = facts_of(map.type);
  if (facts.is_float() && coder.code(map.keys.has_value(), kEvenOdds)) {
    KeyScale scale = map.keys.value_or(KeyScale());
    scale.unused_bits = code_at_most(coder, scale.unused_bits, facts.mantissa_bits);
    const auto exponents = static_cast<int>(facts.highest >> facts.mantissa_bits);
    scale.even_below = 1 + code_at_most(coder, scale.even_below - 1, exponents - 1);
    map.keys = scale;
    return;
  }
  for (double* number : {&map.linear.origin, &map.linear.step, &map.linear.divisor})
    *number = code_real(coder, *number);
  require_sound_map(map.linear.divisor > 0);
}

template <class Coder>
void code_levels(Coder& coder, ValueMap& map, std::size_t max_table) {
  map.levels = 1 + code_at_most(coder, static_cast<int>(map.levels) - 1, ValueMap::kMaxLevels - 1);
  if (!coder.code(!map.table.empty(), kEvenOdds)) {
    map.first = code_wide_number(coder, map.first);
    map.low_bits = code_at_most(coder, map.low_bits, 63);
    return;
  }
  require_sound_map(map.levels <= std::min<std::size_t>(max_table, ValueMap::kMaxTable));
  require_sound_map(!map.keys || map.keys->even_below == 1);
  map.table.resize(map.levels);
  code_table(coder, map.table);
  if (!coder.code(!map.corrections.empty(), kEvenOdds)) return;
  map.corrections.resize(map.levels);
  code_corrections(coder, map.corrections);
}

template <class Coder>
void code_value_map(Coder& coder, ValueMap& map, std::size_t max_table) {
  if (coder.code(map.bound.has_value(), kEvenOdds)) {
    const ErrorBound given = map.bound.value_or(ErrorBound());
    const double value = code_real(coder, given.value);
    map.bound = {value, coder.code(given.is_percent, kEvenOdds)};
  }
  map.specials.resize(
      code_at_most(coder, static_cast<int>(map.specials.size()), ValueMap::kMaxSpecials));
  for (Special& special : map.specials) {
    special.is_no_data = coder.code(special.is_no_data, kEvenOdds);
    if (coder.code(special.key == 0, kEvenOdds)) continue;
    special.key = key_of_bits(map.type, code_wide_bits(coder, bits_of_key(map.type, special.key),
                                                       8 * facts_of(map.type).bytes));
  }
  map.has_escape = coder.code(map.has_escape, kEvenOdds);
  code_value_scale(coder, map);
  code_levels(coder, map, max_table);
}

}  // namespace

Streams write_value_map(const ValueMap& map) {
  RangeEncoder coder;
  ValueMap copy = map;
  code_value_map(coder, copy, ValueMap::kMaxTable);
  Streams streams{std::move(coder).finish()};
  if (!map.raw_bits.empty()) streams.push_back(std::move(copy.raw_bits));
  return streams;
}

ValueMap read_value_map(SampleType type, const Streams& streams, std::size_t max_table) {
  require_sound_map(streams.size() <= 2);
  RangeDecoder coder(streams[0]);
  ValueMap map{type};
  code_value_map(coder, map, max_table);
  if (streams.size() == 2) map.raw_bits = streams[1];
  return map;
}

}  // namespace stipple
