#include "tools/signal/table_layout.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <string>
#include <utility>

#include "stipple/error.h"

namespace stipple::io {
namespace {

// As a separator, it leaves each line whole.
constexpr char kNoSeparator = '\0';

// Words, as opposed to a number, a mistyped number or the mark of a missing one.
bool is_label(std::string_view cell) {
  constexpr std::array<std::string_view, 10> kMissing = {
      "nan", "-nan", "na", "n/a", "null", "none", "inf", "-inf", "+inf", "infinity"};
  std::string lower(cell);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (is_number(cell) || cell.starts_with('#') ||
      std::ranges::find(kMissing, lower) != kMissing.end())
    return false;
  const bool has_letter =
      std::ranges::any_of(lower, [](unsigned char c) { return std::isalpha(c) != 0 || c >= 0x80; });
  const bool starts_as_number = lower.find_first_of("0123456789") == lower.find_first_not_of("+-.");
  return has_letter && (!starts_as_number || lower.find(' ') != std::string::npos);
}

bool is_header(const TableRow& row) {
  return std::ranges::any_of(row.cells, is_label) && std::ranges::none_of(row.cells, is_number);
}

bool is_data(const TableRow& row, const SignalFormat& format) {
  if (format.columns.empty()) {
    // Only remarks after x and y may be words.
    const auto words = std::ranges::find_if(
        row.cells, [](const std::string& cell) { return !cell.empty() && !is_number(cell); });
    return words == row.cells.end() || std::count_if(row.cells.begin(), words, is_number) >= 2;
  }
  return std::ranges::all_of(format.columns,
                             [&](int column) { return is_number(row.cell(column)); });
}

// The separator that gives the most rows of numbers of one width, and then the most numbers.
char find_separator(std::string_view text, const SignalFormat& format) {
  constexpr std::size_t kRowsToJudge = 1000;
  char best = kNoSeparator;
  std::pair<int, std::ptrdiff_t> best_score;
  for (const char separator : {kNoSeparator, '\t', ';', '|', ',', ' '}) {
    std::map<std::size_t, int> rows_of_width;
    std::pair<int, std::ptrdiff_t> score;
    for (const TableRow& row : split_table(text, separator, kRowsToJudge)) {
      if (is_data(row, format))
        score.first = std::max(score.first, ++rows_of_width[row.cells.size()]);
      score.second += std::ranges::count_if(row.cells, is_number);
    }
    if (score > best_score) {
      best = separator;
      best_score = score;
    }
  }
  return best;
}

// Titles end with the header. Without one they end at the first row that does not start with words,
// so that a faulty first sample is reported rather than skipped.
NumberTable split_below_header(std::string_view text, char separator, const SignalFormat& format) {
  NumberTable table{.separator = separator, .header = {}, .rows = split_table(text, separator)};
  std::vector<TableRow>& rows = table.rows;
  const auto numbers =
      std::ranges::find_if(rows, [&](const TableRow& row) { return is_data(row, format); });
  // A title may itself be a number, such as a year, but then a wider header follows it.
  const bool is_title = rows.end() - numbers > 1 && is_header(numbers[1]) &&
                        numbers[1].cells.size() > numbers->cells.size();
  const auto header =
      std::find_if(std::reverse_iterator(is_title ? numbers + 2 : numbers), rows.rend(), is_header);
  if (header != rows.rend()) table.header = *header;
  const auto first = header != rows.rend()
                         ? header.base()
                         : std::find_if_not(rows.begin(), numbers, [](const TableRow& row) {
                             return is_label(row.cell(0));
                           });
  rows.erase(rows.begin(), first);
  return table;
}

// For a table that reads either way: "1,5" may be x and y, or one and a half.
bool commas_separate(const NumberTable& split, const SignalFormat& format) {
  const std::vector<TableRow>& rows = split.rows;
  if (format.decimal) return format.decimal == DecimalMark::point;
  if (split.header.cells.size() == 2) return true;
  const auto x = [&](std::size_t i) {
    return parse_number(rows[i].cell(0), DecimalMark::point).value_or(0);
  };
  bool is_even = rows.size() > 2;
  bool could_be_x_and_y = true;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::string_view second = rows[i].cell(1);
    const bool is_fraction = second.size() > 1 && second[0] == '0';
    if (second.empty() || is_fraction || (i > 0 && x(i) == x(i - 1))) could_be_x_and_y = false;
    if (i > 1 && x(i) - x(i - 1) != x(1) - x(0)) is_even = false;
  }
  if (!could_be_x_and_y || is_even) return could_be_x_and_y;
  refuse_cell(
      rows[0], rows[0].cells[0] + "," + rows[0].cells[1],
      "may be one number or two; give --decimal comma for one, or --decimal point for x and y");
}

bool is_decimal_comma_column(const NumberTable& whole) {
  const auto has_comma = [](const TableRow& row) {
    return row.cells[0].find(',') != std::string::npos;
  };
  const auto parses = [](const TableRow& row) {
    return parse_number(row.cells[0], DecimalMark::comma).has_value();
  };
  return std::ranges::any_of(whole.rows, has_comma) && std::ranges::all_of(whole.rows, parses);
}

}  // namespace

NumberTable find_number_table(std::string_view text, const SignalFormat& format) {
  const char separator = find_separator(text, format);
  NumberTable table = split_below_header(text, separator, format);
  if (table.rows.empty())
    throw Error(ErrorCode::foreign_file, "no numbers found; expected a column of them, or x and y");
  const bool is_quoted = text.find(table.rows[0].cells[0] + '"') != std::string_view::npos;
  if (is_quoted || (separator != ',' && separator != kNoSeparator)) return table;

  NumberTable whole = split_below_header(text, kNoSeparator, format);
  if (!is_decimal_comma_column(whole)) return table;
  NumberTable split = split_below_header(text, ',', format);
  if (split.rows.empty()) return whole;
  return commas_separate(split, format) ? std::move(split) : std::move(whole);
}

void refuse_cell(const TableRow& row, std::string_view cell, std::string_view complaint) {
  constexpr std::size_t kLongestQuote = 40;
  std::size_t length = std::min({cell.size(), cell.find_first_of("\r\n"), kLongestQuote});
  while (length < cell.size() && (static_cast<unsigned char>(cell[length]) & 0xC0U) == 0x80U)
    ++length;
  throw Error(ErrorCode::damaged_file,
              "line " + std::to_string(row.line) + ": '" + std::string(cell.substr(0, length)) +
                  (length < cell.size() ? "...' " : "' ") + std::string(complaint));
}

}  // namespace stipple::io
