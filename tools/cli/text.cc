#include "tools/cli/text.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdio>

#include "tools/io/text_encoding.h"

namespace stipple::cli {
namespace {

// The bytes of the first character if a terminal would simply show it, and otherwise 0.
std::size_t plain_character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return lead >= ' ' && lead != 0x7F ? 1 : 0;
  const std::string_view character = text.substr(0, std::countl_one(lead));
  const auto is_within = [&](std::string_view first, std::string_view last) {
    return character >= first && character <= last;
  };
  // The upper control characters; line breaks and overrides of direction; isolates of direction.
  const bool steers =
      is_within("\xC2\x80", "\xC2\x9F") ||
      is_within("\xE2\x80\xA8", "\xE2\x80\xAE") ||  // NOLINT(misc-misleading-bidirectional)
      is_within("\xE2\x81\xA6", "\xE2\x81\xA9");    // NOLINT(misc-misleading-bidirectional)
  return !steers && io::is_utf8(character) ? character.size() : 0;
}

}  // namespace

std::string alternatives(std::span<const std::string_view> words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1)
    parts.emplace_back(text.substr(start, text.find(',', start) - start));
  return parts;
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = plain_character_length(text);
    if (length > 0) {
      result += text.substr(0, length);
    } else {
      std::array<char, sizeof("\\x00")> escape{};
      std::snprintf(escape.data(), escape.size(), "\\x%02X", static_cast<unsigned char>(text[0]));
      result += escape.data();
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

void print_error(std::string_view message) {
  std::fprintf(stderr, "stipple: %s\n", printable(message).c_str());
}

std::string padded(std::string_view text, std::size_t width) {
  std::string result(text);
  result.resize(std::max(width, text.size() + 1), ' ');
  return result;
}

}  // namespace stipple::cli
