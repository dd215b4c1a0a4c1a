#include "tools/io/text_encoding.h"

#include <gtest/gtest.h>

#include "tests/support/errors.h"

namespace stipple::io {
namespace {

using namespace std::string_view_literals;

TEST(TextEncoding, KnowsUtf8FromItsLookalikes) {
  EXPECT_TRUE(is_utf8("a\u0080\u07FF\u0800\uD7FF\uE000\U00010000\U0010FFFF"));
  // Stray, cut short, interrupted, too long twice, a surrogate, and beyond Unicode twice.
  for (const std::string_view bytes :
       {"\x80", "\xE2\x82", "\xE2z\xAC", "\xC1\xBF", "\xF0\x8F\xBF\xBF", "\xED\xA0\x80",
        "\xF4\x90\x80\x80", "\xF8\x80\x90\x80\x80"}) {
    EXPECT_FALSE(is_utf8(bytes)) << ::testing::PrintToString(bytes);
  }
}

TEST(TextEncoding, TakesOtherBytesForWindows1252) {
  EXPECT_EQ(as_utf8("\x7F\x80\x81\x8E\x99\x9F\xA0\xFF"), "\x7F€\u0081Ž™Ÿ\u00A0ÿ");
}

TEST(TextEncoding, ReadsWideCharactersOfEverySize) {
  EXPECT_EQ(decode_text("\xFF\xFEz\0\xE9\0\xAC\x20\x3D\xD8\0\xDE"sv), "zé€😀");
  EXPECT_EQ(decode_text("\0\0\xFE\xFF\0\0\0z\0\1\xF6\0"sv), "z😀");
  EXPECT_EQ(decode_text("\xFF\xFE\0\0\0\xF6\1\0"sv), "😀");
}

TEST(TextEncoding, RefusesBrokenWideText) {
  for (const std::string_view bytes : {"\xFE\xFFz"sv, "\xFE\xFF\xD8\0"sv, "\xFE\xFF\xD8\0\0z"sv,
                                       "\xFE\xFF\xDC\0"sv, "\0\0\xFE\xFF\0\x11\0\0"sv}) {
    EXPECT_EQ(testing::error_of([&] { return decode_text(bytes); }), ErrorCode::damaged_file);
  }
}

}  // namespace
}  // namespace stipple::io
