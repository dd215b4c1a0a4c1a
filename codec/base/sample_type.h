#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cfloat>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "stipple/pixels.h"

namespace stipple {

/// A sample of any type as an integer, in the order of the numbers. An integer is its own key. A
/// float's is its bits without the sign, m, or if it has the sign -m - 1. So adjacent floats have
/// adjacent keys, -0 is -1, and the NaNs lie beyond the infinities.
using Key = std::int64_t;

struct TypeFacts {
  int bytes;
  /// 0 for integers.
  int mantissa_bits;
  /// The highest that white can be; 0 if the type has none.
  int white;
  /// Of the finite samples.
  Key lowest;
  Key highest;

  [[nodiscard]] constexpr bool is_float() const { return mantissa_bits > 0; }
  [[nodiscard]] constexpr bool is_finite(Key key) const { return key >= lowest && key <= highest; }
};

/// By SampleType.
inline constexpr std::array<TypeFacts, kSampleTypeNames.size()> kTypeFacts{{
    {1, 0, 255, 0, UINT8_MAX},
    {2, 0, 65535, 0, UINT16_MAX},
    {4, 23, 1, -0x7F800000, 0x7F7FFFFF},
    {1, 0, 0, INT8_MIN, INT8_MAX},
    {2, 0, 0, INT16_MIN, INT16_MAX},
    {4, 0, 0, INT32_MIN, INT32_MAX},
    {4, 0, 0, 0, UINT32_MAX},
    {2, 10, 1, -0x7C00, 0x7BFF},
    {8, 52, 1, -0x7FF0000000000000, 0x7FEFFFFFFFFFFFFF},
}};

[[nodiscard]] constexpr const TypeFacts& facts_of(SampleType type) {
  return kTypeFacts[static_cast<std::size_t>(type)];
}

/// Floats are signed. Nothing if there is no such type.
[[nodiscard]] constexpr std::optional<SampleType> find_sample_type(int bytes, bool is_signed,
                                                                   bool is_float) {
  for (std::size_t i = 0; i < kTypeFacts.size(); ++i) {
    const TypeFacts& facts = kTypeFacts[i];
    if (facts.bytes == bytes && (facts.lowest < 0) == is_signed && facts.is_float() == is_float)
      return static_cast<SampleType>(i);
  }
  return std::nullopt;
}

/// uint8 and uint16, whose samples the lossy parts and the residual hold as they are.
[[nodiscard]] constexpr bool is_plain(SampleType type) { return facts_of(type).white > 1; }

/// Bits above the type's are ignored.
[[nodiscard]] inline Key key_of_bits(SampleType type, std::uint64_t bits) {
  const TypeFacts& facts = facts_of(type);
  const int spare = 64 - 8 * facts.bytes;
  if (facts.lowest == 0) return static_cast<Key>(bits << spare >> spare);
  const Key value = static_cast<Key>(bits << spare) >> spare;
  return facts.is_float() && value < 0 ? value ^ (INT64_MAX >> spare) : value;
}

/// Bits above the type's mean nothing.
[[nodiscard]] inline std::uint64_t bits_of_key(SampleType type, Key key) {
  const TypeFacts& facts = facts_of(type);
  return facts.is_float() && key < 0 ? key ^ (INT64_MAX >> (64 - 8 * facts.bytes)) : key;
}

/// The next two for float16.
[[nodiscard]] double number_of_half(Key key);
[[nodiscard]] Key nearest_half(double number);

/// Exact, but for the payload of a NaN.
[[nodiscard, gnu::always_inline]] inline double number_of(SampleType type, Key key) {
  if (!facts_of(type).is_float()) return static_cast<double>(key);
  if (type == SampleType::float32)
    return std::bit_cast<float>(static_cast<std::uint32_t>(bits_of_key(SampleType::float32, key)));
  if (type == SampleType::float16) return number_of_half(key);
  return std::bit_cast<double>(bits_of_key(SampleType::float64, key));
}

/// The finite sample nearest to a number, and the even one of two. NaN gives the lowest.
[[nodiscard]] inline Key nearest_key(SampleType type, double number) {
  const auto within = [number](double low, double high) {
    return number > low ? std::min(number, high) : low;
  };
  const TypeFacts& facts = facts_of(type);
  if (!facts.is_float()) {
    return static_cast<Key>(
        std::rint(within(static_cast<double>(facts.lowest), static_cast<double>(facts.highest))));
  }
  if (type == SampleType::float32) {
    return key_of_bits(SampleType::float32,
                       std::bit_cast<std::uint32_t>(static_cast<float>(within(-FLT_MAX, FLT_MAX))));
  }
  if (type == SampleType::float16) return nearest_half(number);
  return key_of_bits(SampleType::float64, std::bit_cast<std::uint64_t>(within(-DBL_MAX, DBL_MAX)));
}

/// nearest_key() for a type of floats, but NaN and the infinities stay what they are.
[[nodiscard]] Key key_of_number(SampleType type, double number);

/// Between samples in memory, at any alignment, and their keys or numbers.
void load_keys(SampleType type, const std::uint8_t* samples, std::span<Key> keys);
void store_keys(SampleType type, std::span<const Key> keys, std::uint8_t* samples);
void load_numbers(SampleType type, const std::uint8_t* samples, std::span<double> numbers);

}  // namespace stipple
