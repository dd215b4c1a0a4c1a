#include "tools/signal/table.h"

#include <algorithm>
#include <array>
#include <utility>

#include "tools/io/text_encoding.h"

namespace stipple::io {
namespace {

constexpr std::string_view kBlanks = " \t";
constexpr std::string_view kLineEnds = "\r\n";

std::string_view trimmed(std::string_view text) {
  // Besides blanks: a no-break space, a zero-width space, and the end-of-file mark of DOS.
  constexpr std::array<std::string_view, 5> kPadding = {" ", "\t", "\u00A0", "\u200B", "\x1A"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view padding : kPadding) {
      if (text.starts_with(padding)) text.remove_prefix(padding.size());
      if (text.ends_with(padding)) text.remove_suffix(padding.size());
    }
  }
  return text;
}

// A spreadsheet's failed formula, such as #DIV/0! or #N/A, is a cell and must be reported.
bool is_comment(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t,;|"));
  const bool is_error =
      word.ends_with('!') || word.ends_with('?') || word == "#N/A" || word == "#NV";
  return line.starts_with('#') && !is_error;
}

class Splitter {
 public:
  Splitter(std::string_view text, char separator)
      : rest_(text),
        separator_(separator),
        stops_(std::string(kLineEnds) + separator + (separator == ' ' ? "\t" : "")) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }

  TableRow next_row() {
    TableRow row{.line = line_, .cells = {}};
    const std::string_view line = rest_.substr(0, rest_.find_first_of(kLineEnds));
    if (is_comment(trimmed(line))) rest_.remove_prefix(line.size());
    do {
      row.cells.push_back(next_cell());
    } while (skip(separator_) || (separator_ == ' ' && skip('\t')));
    skip('\r');
    skip('\n');
    ++line_;
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }

 private:
  bool skip(char wanted) {
    const bool found = rest_.starts_with(wanted);
    if (found) rest_.remove_prefix(1);
    return found;
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // A quote that is never closed is an ordinary character.
  std::string take_quoted() {
    if (!rest_.starts_with('"')) return {};
    std::size_t close = rest_.find('"', 1);
    while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\""))
      close = rest_.find('"', close + 2);
    if (close == std::string_view::npos) return {};
    const std::string_view inside = take(close + 1).substr(1, close - 1);
    line_ += static_cast<int>(
        std::max(std::ranges::count(inside, '\n'), std::ranges::count(inside, '\r')));
    return replace_all(inside, "\"\"", "\"");
  }

  std::string next_cell() {
    take(rest_.find_first_not_of(separator_ == '\t' ? " " : kBlanks));
    std::string cell = take_quoted();
    cell += take(rest_.find_first_of(stops_));
    return std::string(trimmed(cell));
  }

  std::string_view rest_;
  char separator_;
  std::string stops_;
  int line_ = 1;
};

}  // namespace

std::vector<TableRow> split_table(std::string_view text, char separator, std::size_t max_rows) {
  std::vector<TableRow> rows;
  for (Splitter splitter(text, separator); !splitter.done() && rows.size() < max_rows;) {
    TableRow row = splitter.next_row();
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace stipple::io
