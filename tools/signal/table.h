#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace stipple::io {

struct TableRow {
  /// Where it starts, counted from 1.
  int line = 0;
  /// Unquoted and trimmed. The last one is not empty.
  std::vector<std::string> cells;

  /// Empty beyond the last cell.
  [[nodiscard]] std::string_view cell(int column) const {
    return column < std::ssize(cells) ? std::string_view(cells[column]) : std::string_view();
  }
};

/// Splits text into rows and cells as RFC 4180 does, with any of the three line ends. A space as
/// `separator` stands for any run of blanks. Leaves out empty rows, and #-comments.
[[nodiscard]] std::vector<TableRow> split_table(
    std::string_view text, char separator,
    std::size_t max_rows = std::numeric_limits<std::size_t>::max());

}  // namespace stipple::io
