#include "cli/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>

namespace stipple::cli {
namespace {

template <class... Format>
std::string format_number(double value, Format... format) {
  std::array<char, 400> text{};  // The longest double has some 330 digits in fixed notation.
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

}  // namespace

std::string fixed(double value, int decimals) {
  return format_number(value, std::chars_format::fixed, decimals);
}

std::string shortest(double value) { return format_number(value, std::chars_format::fixed); }

std::string significant(double value) {
  return format_number(value, std::chars_format::general, 6);
}

std::string alternatives(std::span<const std::string_view> words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

std::string printable(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (code >= ' ' && letter != '\x7F') {
      result += letter;
    } else {
      std::array<char, sizeof("\\x00")> escape{};
      std::snprintf(escape.data(), escape.size(), "\\x%02X", code);
      result += escape.data();
    }
  }
  return result;
}

std::string padded(std::string_view text, std::size_t width) {
  std::string result(text);
  result.resize(std::max(width, text.size() + 1), ' ');
  return result;
}

}  // namespace stipple::cli
