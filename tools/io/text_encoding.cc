// The conversions are written out, as iconv needs modules that a static program cannot rely on.

#include "tools/io/text_encoding.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "stipple/error.h"
#include "tools/io/bytes.h"

namespace stipple::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

// The first character that takes 2, 3 and 4 bytes of UTF-8.
constexpr std::array<char32_t, 3> kUtf8Steps{0x80, 0x800, 0x10000};
constexpr char32_t kHighSurrogates = 0xD800;
constexpr char32_t kLowSurrogates = 0xDC00;
constexpr char32_t kSurrogatesOfAKind = 0x400;

bool is_character(char32_t code) {
  return code <= 0x10FFFF &&
         (code < kHighSurrogates || code >= kLowSurrogates + kSurrogatesOfAKind);
}

unsigned continuation_bytes(char32_t code) {
  unsigned count = 0;
  while (count < kUtf8Steps.size() && code >= kUtf8Steps[count]) ++count;
  return count;
}

void append_utf8(char32_t code, std::string& text) {
  unsigned more = continuation_bytes(code);
  const unsigned lead = more == 0 ? 0 : 0xFF80U >> more;
  text += static_cast<char>(lead | code >> (6 * more));
  while (more-- > 0) text += static_cast<char>(0x80U | (code >> (6 * more) & 0x3FU));
}

struct WideEncoding {
  std::size_t unit_bytes = 0;
  std::endian byte_order = std::endian::big;
};

// By the byte-order mark, or else by the zero byte of a first character that is ASCII.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, std::endian::little};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, std::endian::big};
  if (bytes.starts_with("\xFF\xFE") || bytes.find('\0') == 1)
    return WideEncoding{2, std::endian::little};
  if (bytes.starts_with("\xFE\xFF") || bytes.find('\0') == 0)
    return WideEncoding{2, std::endian::big};
  return std::nullopt;
}

std::string wide_to_utf8(std::string_view bytes, WideEncoding encoding) {
  const auto require = [&](bool holds) {
    if (holds) return;
    throw Error(ErrorCode::damaged_file, "not text, or broken UTF-" +
                                             std::to_string(8 * encoding.unit_bytes) +
                                             "; save it as CSV in UTF-8");
  };
  const auto take_unit = [&]() -> char32_t {
    require(bytes.size() >= encoding.unit_bytes);
    const char* const unit = bytes.data();
    bytes.remove_prefix(encoding.unit_bytes);
    return encoding.unit_bytes == 2 ? load_word<std::uint16_t>(unit, encoding.byte_order)
                                    : load_word<std::uint32_t>(unit, encoding.byte_order);
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t code = take_unit();
    if (const char32_t high = code - kHighSurrogates;
        encoding.unit_bytes == 2 && high < kSurrogatesOfAKind) {
      const char32_t low = take_unit() - kLowSurrogates;
      require(low < kSurrogatesOfAKind);
      code = kUtf8Steps.back() + high * kSurrogatesOfAKind + low;
    }
    require(is_character(code));
    append_utf8(code, text);
  }
  return text;
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto lead = static_cast<std::uint8_t>(bytes.front());
    const auto ones = static_cast<unsigned>(std::countl_one(lead));
    if (ones == 1 || ones > bytes.size()) return false;
    const unsigned more = ones == 0 ? 0 : ones - 1;
    char32_t code = lead & 0x7FU >> ones;
    for (const char byte : bytes.substr(1, more)) {
      if (std::countl_one(static_cast<std::uint8_t>(byte)) != 1) return false;
      code = code << 6U | (static_cast<std::uint8_t>(byte) & 0x3FU);
    }
    if (!is_character(code) || continuation_bytes(code) != more) return false;
    bytes.remove_prefix(1 + more);
  }
  return true;
}

std::string as_utf8(std::string_view bytes) {
  if (is_utf8(bytes)) return std::string(bytes);
  // Where Windows-1252 differs from the start of Unicode. Its five gaps are left as they are.
  constexpr char32_t kFirstDifferent = 0x80;
  constexpr std::u16string_view kDifferent = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  std::string text;
  for (const char byte : bytes) {
    const char32_t code = static_cast<std::uint8_t>(byte);
    const char32_t index = code - kFirstDifferent;
    append_utf8(index < kDifferent.size() ? kDifferent[index] : code, text);
  }
  return text;
}

std::string decode_text(std::string_view bytes) {
  // Joined files have marks in the middle too.
  if (const std::optional<WideEncoding> encoding = wide_encoding(bytes))
    return replace_all(wide_to_utf8(bytes, *encoding), kUtf8Mark, "");
  return as_utf8(replace_all(bytes, kUtf8Mark, ""));
}

std::string as_markup(std::string_view bytes) {
  std::string text = as_utf8(bytes);
  // XML cannot hold these characters even as references.
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  for (const std::string_view forbidden : {"\uFFFE", "\uFFFF"})
    text = replace_all(text, forbidden, " ");
  text = replace_all(replace_all(replace_all(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
  return replace_all(replace_all(text, "\"", "&quot;"), "'", "&#39;");
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

}  // namespace stipple::io
