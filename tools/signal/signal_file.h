#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stipple/fit.h"
#include "tools/io/number_text.h"

namespace stipple::io {

/// What the user knows about a table of numbers. Whatever is unset is found from the table.
struct SignalFormat {
  std::optional<DecimalMark> decimal = std::nullopt;
  /// The column of y, or those of x and y, counted from 0.
  std::vector<int> columns = {};
};

struct SignalFile {
  /// Sorted by x, which is 0, 1, 2... for a single column.
  Signal signal;
  /// From the header, if there is one.
  std::string x_label;
  std::string y_label;
};

/// Reads a column of numbers, or x and y, as spreadsheets save them. Throws an Error that names
/// the line of anything that is not a number or could be either of two.
[[nodiscard]] SignalFile parse_signal(std::string_view bytes, const SignalFormat& format = {});

}  // namespace stipple::io
