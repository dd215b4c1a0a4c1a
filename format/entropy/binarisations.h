#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "format/entropy/range_coder.h"
#include "stipple/error.h"

// How numbers become binary decisions. Each function takes the value to write, or any value when
// reading, and returns what the file holds.

namespace stipple {

template <class Coder>
bool code_flag(Coder& coder, bool flag) {
  return coder.code(flag, kEvenOdds);
}

/// The low `count` bits of a number at even odds, the highest first.
template <class Coder>
std::uint64_t code_wide_bits(Coder& coder, std::uint64_t value, int count) {
  std::uint64_t result = 0;
  for (int bit = count - 1; bit >= 0; --bit)
    result = result << 1U | (code_flag(coder, (value >> bit & 1U) != 0) ? 1U : 0U);
  return result;
}

template <class Coder>
std::uint32_t code_bits(Coder& coder, std::uint32_t value, int count) {
  return static_cast<std::uint32_t>(code_wide_bits(coder, value, count));
}

/// A number from 0 to count - 1, in as many bits as the largest needs.
template <class Coder>
int code_choice(Coder& coder, int value, int count) {
  const auto bits = static_cast<int>(std::bit_width(static_cast<unsigned>(count - 1)));
  value = static_cast<int>(code_bits(coder, value, bits));
  if (value >= count)
    throw Error(ErrorCode::damaged_file, "the file is damaged: a field is out of range");
  return value;
}

/// Exp-Golomb: a number's width in bits, from `least` to `most`, in unary, and then its bits below
/// the highest. is_wider(width, answer) codes whether it has more bits than that, and
/// is_upper(width, bit, lower_end, answer) whether it is at least lower_end + 2^bit.
template <class Number, class Wider, class Upper>
[[gnu::always_inline]] inline Number code_exp_golomb(Number value, int least, int most,
                                                     const Wider& is_wider, const Upper& is_upper) {
  int width = least;
  while (width < most && is_wider(width, value >> width != 0)) ++width;
  if (width == 0) return 0;
  Number result = Number{1} << (width - 1);
  for (int bit = width - 2; bit >= 0; --bit) {
    if (is_upper(width, bit, result, (value >> bit & 1U) != 0)) result |= Number{1} << bit;
  }
  return result;
}

/// Elias gamma at even odds, for a number from 0 to 2^most_bits - 2.
template <class Coder>
std::uint64_t code_gamma(Coder& coder, std::uint64_t number, int most_bits = 41) {
  return code_exp_golomb(
             number + 1, 1, most_bits,
             [&](int, bool is_wider) { return code_flag(coder, is_wider); },
             [&](int, int, std::uint64_t, bool is_upper) { return code_flag(coder, is_upper); }) -
         1;
}

/// A number from `low` to `high`. is_above(middle, answer) codes whether it exceeds `middle`.
template <class Above>
int code_by_bisection(int value, int low, int high, const Above& is_above) {
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (is_above(middle, value > middle)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace stipple
