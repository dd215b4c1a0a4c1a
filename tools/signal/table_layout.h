#pragma once

#include <string_view>
#include <vector>

#include "tools/signal/signal_file.h"
#include "tools/signal/table.h"

namespace stipple::io {

/// The part of a text that holds a signal.
struct NumberTable {
  char separator = ',';
  /// Without cells if there is no header.
  TableRow header;
  /// Every row below the titles and the header, whether or not it is sound.
  std::vector<TableRow> rows;
};

/// Finds how the cells are separated and where the numbers start. Throws Error if there are none,
/// or if commas could as well be decimal marks as separators.
[[nodiscard]] NumberTable find_number_table(std::string_view text, const SignalFormat& format);

/// Throws an Error that begins with the row's line and quotes `cell`, followed by `complaint`.
[[noreturn]] void refuse_cell(const TableRow& row, std::string_view cell,
                              std::string_view complaint);

}  // namespace stipple::io
