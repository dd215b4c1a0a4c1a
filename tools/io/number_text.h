#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace stipple::io {

enum class DecimalMark { point, comma };

/// A finite number as spreadsheets show it: with a sign, an exponent, or thousands set off by the
/// other mark, a space or an apostrophe. Nothing if `text` is anything else.
[[nodiscard]] std::optional<double> parse_number(std::string_view text, DecimalMark mark);

/// Whether it is a number with either mark.
[[nodiscard]] bool is_number(std::string_view text);

[[nodiscard]] std::string fixed(double value, int decimals);

/// The fewest digits that give this value back, without an exponent.
[[nodiscard]] std::string shortest(double value);

/// Six significant digits, for a figure whose magnitude varies.
[[nodiscard]] std::string significant(double value);

}  // namespace stipple::io
