#include "codec/base/sample_type.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

namespace stipple {
namespace {

constexpr int kHalfMantissaBits = facts_of(SampleType::float16).mantissa_bits;
constexpr int kHalfOne = 1 << kHalfMantissaBits;
// The exponent of the smallest subnormal.
constexpr int kHalfFloor = -24;

double half_magnitude(Key key) {
  constexpr Key kInfinity = facts_of(SampleType::float16).highest + 1;
  if (key > kInfinity) return std::numeric_limits<double>::quiet_NaN();
  if (key == kInfinity) return HUGE_VAL;
  const Key doublings = std::max<Key>(key / kHalfOne - 1, 0);
  return static_cast<double>((key - doublings * kHalfOne) << doublings) / (1 << -kHalfFloor);
}

Key nearest_half_magnitude(double magnitude) {
  const double units = magnitude * (1 << -kHalfFloor);
  const int length = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(units)));
  const int doublings = std::max(length - kHalfMantissaBits - 1, 0);
  return static_cast<Key>(std::rint(units / (1 << doublings))) + doublings * kHalfOne;
}

// Calls body(word) with an unsigned integer as wide as the type.
template <class Body>
void with_word(SampleType type, const Body& body) {
  switch (facts_of(type).bytes) {
    case 1:
      return body(std::uint8_t{});
    case 2:
      return body(std::uint16_t{});
    case 4:
      return body(std::uint32_t{});
    default:
      return body(std::uint64_t{});
  }
}

}  // namespace

double number_of_half(Key key) { return key < 0 ? -half_magnitude(~key) : half_magnitude(key); }

Key nearest_half(double number) {
  const TypeFacts& facts = facts_of(SampleType::float16);
  if (!(number > number_of_half(facts.lowest))) return facts.lowest;
  if (number >= number_of_half(facts.highest)) return facts.highest;
  return std::signbit(number) ? ~nearest_half_magnitude(-number) : nearest_half_magnitude(number);
}

Key key_of_number(SampleType type, double number) {
  const TypeFacts& facts = facts_of(type);
  if (std::isnan(number)) return facts.highest + 1 + (Key{1} << (facts.mantissa_bits - 1));
  if (std::isinf(number)) return number > 0 ? facts.highest + 1 : facts.lowest - 1;
  return nearest_key(type, number);
}

void load_keys(SampleType type, const std::uint8_t* samples, std::span<Key> keys) {
  with_word(type, [&](auto word) {
    for (Key& key : keys) {
      std::memcpy(&word, samples, sizeof word);
      samples += sizeof word;
      key = key_of_bits(type, word);
    }
  });
}

void store_keys(SampleType type, std::span<const Key> keys, std::uint8_t* samples) {
  with_word(type, [&](auto word) {
    for (const Key key : keys) {
      word = static_cast<decltype(word)>(bits_of_key(type, key));
      std::memcpy(samples, &word, sizeof word);
      samples += sizeof word;
    }
  });
}

void load_numbers(SampleType type, const std::uint8_t* samples, std::span<double> numbers) {
  with_word(type, [&](auto word) {
    for (double& number : numbers) {
      std::memcpy(&word, samples, sizeof word);
      samples += sizeof word;
      number = number_of(type, key_of_bits(type, word));
    }
  });
}

}  // namespace stipple
