#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tools/io/number_text.h"

// Numbers and text, for people.

namespace stipple::cli {

using io::fixed;
using io::shortest;
using io::significant;

/// "a, b or c".
[[nodiscard]] std::string alternatives(std::span<const std::string_view> words);

/// The parts of "a,b,c", empty ones too.
[[nodiscard]] std::vector<std::string> split_list(std::string_view text);

/// Spells out control characters and bytes that are not UTF-8, so that a file's name cannot break a
/// line or steer a terminal.
[[nodiscard]] std::string printable(std::string_view text);

/// Prints the one line of a failure to standard error.
void print_error(std::string_view message);

/// Appends spaces up to a width, and always at least one.
[[nodiscard]] std::string padded(std::string_view text, std::size_t width);

}  // namespace stipple::cli
