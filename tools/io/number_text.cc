#include "tools/io/number_text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string>

#include "tools/io/text_encoding.h"

namespace stipple::io {
namespace {

constexpr std::string_view kDigits = "0123456789";

std::string in_ascii(std::string_view text) {
  std::string plain(text);
  if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; })) return plain;
  for (const std::string_view minus : {"\u2212", "\u2013"}) plain = replace_all(plain, minus, "-");
  for (const std::string_view gap : {"\u00A0", "\u202F", "\u2009", "\u2019"})
    plain = replace_all(plain, gap, " ");
  // The full-width forms that East Asian keyboards type: U+FF0B to U+FF19 are '+' to '9'.
  for (char c = '+'; c <= '9'; ++c) {
    const std::string wide = {'\xEF', '\xBC', static_cast<char>(0x8B + c - '+')};
    plain = replace_all(plain, wide, {&c, 1});
  }
  return plain;
}

// The whole part of a number without its thousands separators, which must be in their places.
std::optional<std::string> ungrouped(std::string_view whole) {
  constexpr std::size_t kGroup = 3;
  const std::size_t lead = whole.find_first_not_of(kDigits);
  if (lead == std::string_view::npos) return std::string(whole);
  const char separator = whole[lead];
  if (lead == 0 || lead > kGroup || whole[0] == '0') return std::nullopt;
  if (std::string_view(".,' ").find(separator) == std::string_view::npos) return std::nullopt;
  std::string digits(whole.substr(0, lead));
  for (whole.remove_prefix(lead); !whole.empty(); whole.remove_prefix(1 + kGroup)) {
    if (whole.size() <= kGroup || whole[0] != separator) return std::nullopt;
    digits += whole.substr(1, kGroup);
  }
  if (digits.find_first_not_of(kDigits) != std::string::npos) return std::nullopt;
  return digits;
}

template <class... Format>
std::string format_number(double value, Format... format) {
  std::array<char, 400> text{};  // The longest double has some 330 digits in fixed notation.
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

}  // namespace

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  const std::string plain = in_ascii(text);
  std::string_view rest = plain;
  const bool negative = rest.starts_with('-');
  if (negative || rest.starts_with('+')) rest.remove_prefix(1);
  // "2." is a number, but "2," is a row whose second cell is empty.
  if (rest.ends_with(',')) return std::nullopt;

  const std::size_t end_of_whole = rest.find_first_of(mark == DecimalMark::point ? ".eE" : ",eE");
  std::optional<std::string> number = ungrouped(rest.substr(0, end_of_whole));
  if (!number) return std::nullopt;
  if (end_of_whole != std::string_view::npos) {
    *number += rest[end_of_whole] == ',' ? '.' : rest[end_of_whole];
    *number += rest.substr(end_of_whole + 1);
  }
  double value = 0;
  const char* last = number->data() + number->size();
  const auto [end, error] = std::from_chars(number->data(), last, value);
  if (error != std::errc() || end != last) return std::nullopt;
  return negative ? -value : value;
}

bool is_number(std::string_view text) {
  return parse_number(text, DecimalMark::point) || parse_number(text, DecimalMark::comma);
}

std::string fixed(double value, int decimals) {
  return format_number(value, std::chars_format::fixed, decimals);
}

std::string shortest(double value) { return format_number(value, std::chars_format::fixed); }

std::string significant(double value) {
  return format_number(value, std::chars_format::general, 6);
}

}  // namespace stipple::io
