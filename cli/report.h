#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace stipple::cli {

/// What a command has to tell: fields for --json, and lines for people.
class Report {
 public:
  using Value = std::variant<bool, std::int64_t, double, std::string, std::vector<double>,
                             std::vector<Report>>;
  struct Field;

  /// Adds a field. JSON has no infinity, so that becomes null.
  Report& add(std::string_view key, Value value);
  Report& add(std::string_view key, std::string_view text) {
    return add(key, Value(std::string(text)));
  }
  Report& add(std::string_view key, const std::string& text) { return add(key, Value(text)); }
  Report& add(std::string_view key, const char* text) { return add(key, std::string(text)); }
  template <std::unsigned_integral Count>
  requires(!std::same_as<Count, bool>) Report& add(std::string_view key, Count count) {
    return add(key, Value(static_cast<std::int64_t>(count)));
  }

  /// Adds a line that says what was done. --quiet drops it.
  Report& say(std::string_view line);
  /// Adds a row to the table that the user asked for. --quiet keeps it.
  Report& row(std::string_view label, std::string_view value);

  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] std::string text(bool quiet) const { return quiet ? table_ : table_ + remarks_; }
  /// One object on one line.
  [[nodiscard]] std::string json() const;

 private:
  std::vector<Field> fields_;
  std::string table_;
  std::string remarks_;
};

struct Report::Field {
  std::string key;
  Value value;
};

}  // namespace stipple::cli
