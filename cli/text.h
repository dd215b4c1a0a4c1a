#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "stipple/image.h"

// Wording that commands share.

namespace stipple::cli {

[[nodiscard]] std::string fixed(double value, int decimals);

/// The fewest digits that give this value back, without an exponent.
[[nodiscard]] std::string shortest(double value);

/// Six significant digits, for a figure whose magnitude varies.
[[nodiscard]] std::string significant(double value);

/// "a, b or c".
[[nodiscard]] std::string alternatives(std::span<const std::string_view> words);

/// "768x512 RGB, 8-bit".
[[nodiscard]] std::string describe_image(int width, int height, int channels, int max_value,
                                         bool is_float);
[[nodiscard]] std::string describe_image(const Image& image);

/// Spells out control characters, so that a file's name cannot break a line or steer a terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// Breaks lines between words.
[[nodiscard]] std::string wrap(std::string text, std::size_t width);

/// Appends spaces up to a width, and always at least one.
[[nodiscard]] std::string padded(std::string_view text, std::size_t width);

}  // namespace stipple::cli
