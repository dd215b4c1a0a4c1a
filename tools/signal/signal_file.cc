#include "tools/signal/signal_file.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>

#include "stipple/error.h"
#include "tools/io/text_encoding.h"
#include "tools/signal/table_layout.h"

namespace stipple::io {
namespace {

[[noreturn]] void refuse_row(const TableRow& row, const std::string& complaint) {
  throw Error(ErrorCode::damaged_file, "line " + std::to_string(row.line) + ": " + complaint);
}

std::optional<int> column_named(const TableRow& header, std::string_view lower,
                                std::string_view upper) {
  for (int column = 0; column < std::ssize(header.cells); ++column) {
    if (header.cell(column) == lower || header.cell(column) == upper) return column;
  }
  return std::nullopt;
}

// Those headed x and y, or else the one or two that hold anything. Remarks may follow x and y.
std::vector<int> find_columns(const NumberTable& table) {
  const TableRow& header = table.header;
  const std::optional<int> x = column_named(header, "x", "X");
  const std::optional<int> y = column_named(header, "y", "Y");
  // Between blanks, a name of several words would shift the count.
  const bool names_line_up =
      table.separator != ' ' || header.cells.size() == table.rows[0].cells.size();
  if (x && y && names_line_up) return {*x, *y};

  std::set<int> filled;
  for (const TableRow& row : table.rows) {
    for (int column = 0; column < std::ssize(row.cells); ++column) {
      const std::string_view cell = row.cell(column);
      if (cell.empty() || filled.contains(column)) continue;
      if (filled.size() < 2 || column < *filled.rbegin() || is_number(cell)) filled.insert(column);
    }
    if (filled.size() > 2) {
      refuse_row(row, std::to_string(filled.size()) +
                          " columns, where y, or x and y, are expected; choose with --columns");
    }
  }
  // A header over an empty second column must not turn x into the signal.
  const int first = *filled.begin();
  if (filled.size() == 1 && !header.cell(first).empty() && !header.cell(first + 1).empty())
    filled.insert(first + 1);
  return {filled.begin(), filled.end()};
}

// One cell that only one mark explains decides for the whole file.
DecimalMark find_decimal_mark(const NumberTable& table, const std::vector<int>& columns) {
  const TableRow* doubtful_row = nullptr;
  std::string_view doubtful;
  for (const TableRow& row : table.rows) {
    for (const int column : columns) {
      const std::optional<double> with_point = parse_number(row.cell(column), DecimalMark::point);
      const std::optional<double> with_comma = parse_number(row.cell(column), DecimalMark::comma);
      if (with_point.has_value() != with_comma.has_value())
        return with_point ? DecimalMark::point : DecimalMark::comma;
      if (with_point != with_comma && doubtful_row == nullptr) {
        doubtful_row = &row;
        doubtful = row.cell(column);
      }
    }
  }
  // Semicolons are the separator of locales in which 1.234 is over a thousand.
  if (doubtful_row == nullptr ||
      (doubtful.find('.') != std::string_view::npos && table.separator != ';'))
    return DecimalMark::point;
  refuse_cell(*doubtful_row, doubtful,
              "may have decimals or thousands; give --decimal point or --decimal comma");
}

double read_cell(const TableRow& row, int column, DecimalMark mark) {
  const std::string_view cell = row.cell(column);
  if (const std::optional<double> value = parse_number(cell, mark)) return *value;
  if (cell.empty())
    refuse_row(row,
               "column " + std::to_string(column + 1) + " is empty; fill it in or remove the row");
  if (!is_number(cell))
    refuse_cell(row, cell, "is not a number; correct it, or choose other --columns");
  refuse_cell(row, cell,
              std::string("is not a number with a decimal ") +
                  (mark == DecimalMark::point ? "point" : "comma") + "; use one mark throughout");
}

// Rows may come in any order, but if only y is in order the columns are probably swapped.
void check_column_order(const Signal& signal, const NumberTable& table, int x_column) {
  const std::ptrdiff_t stray = std::max(std::ranges::is_sorted_until(signal.x),
                                        std::ranges::is_sorted_until(signal.x, std::greater())) -
                               signal.x.begin();
  const bool y_rises = std::ranges::adjacent_find(signal.y, std::greater_equal()) == signal.y.end();
  if (stray == std::ssize(signal.x) || !y_rises) return;
  refuse_cell(table.rows[stray], table.rows[stray].cell(x_column),
              "is out of order for x, while y rises; say which is which with --columns X,Y");
}

Signal sorted_by_x(const Signal& signal, const std::vector<TableRow>& rows, int x_column) {
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return signal.x[i]; });
  Signal sorted;
  int line_before = 0;
  for (const std::size_t i : order) {
    if (!sorted.x.empty() && sorted.x.back() == signal.x[i]) {
      refuse_cell(rows[i], rows[i].cell(x_column),
                  "is also the x of line " + std::to_string(line_before) + "; each x needs one y");
    }
    sorted.x.push_back(signal.x[i]);
    sorted.y.push_back(signal.y[i]);
    line_before = rows[i].line;
  }
  return sorted;
}

}  // namespace

SignalFile parse_signal(std::string_view bytes, const SignalFormat& format) {
  const std::string text = decode_text(bytes);
  if (text.find('\0') != std::string::npos) {
    throw Error(ErrorCode::foreign_file, "not a text file; save the signal as CSV");
  }
  const NumberTable table = find_number_table(text, format);
  const std::vector<int> columns = format.columns.empty() ? find_columns(table) : format.columns;
  const DecimalMark mark = format.decimal ? *format.decimal : find_decimal_mark(table, columns);
  const bool has_x = columns.size() > 1;

  Signal signal;
  for (const TableRow& row : table.rows) {
    signal.x.push_back(has_x ? read_cell(row, columns.front(), mark)
                             : static_cast<double>(signal.x.size()));
    signal.y.push_back(read_cell(row, columns.back(), mark));
  }
  if (format.columns.empty()) check_column_order(signal, table, columns.front());
  // Words that do not match the columns are a title.
  const bool has_labels = !table.header.cell(columns.back()).empty() &&
                          table.header.cells.size() <= table.rows[0].cells.size();
  return {.signal = sorted_by_x(signal, table.rows, columns.front()),
          .x_label = std::string(has_labels && has_x ? table.header.cell(columns.front()) : ""),
          .y_label = std::string(has_labels ? table.header.cell(columns.back()) : "")};
}

}  // namespace stipple::io
