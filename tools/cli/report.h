#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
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
  template <class Content>
  Report& add(std::string_view key, Content content);

  /// Adds a line that says what was done. --quiet drops it.
  Report& say(std::string_view line);
  /// Adds a row to the table that the user asked for. --quiet keeps it.
  Report& row(std::string_view label, std::string_view value);

  /// Some of the work failed, and the user has been told which.
  void mark_as_failed() { has_failed_ = true; }
  [[nodiscard]] bool has_failed() const { return has_failed_; }

  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  [[nodiscard]] std::string text(bool quiet) const { return quiet ? table_ : table_ + remarks_; }
  /// One object on one line.
  [[nodiscard]] std::string json() const;

 private:
  std::vector<Field> fields_;
  std::string table_;
  std::string remarks_;
  bool has_failed_ = false;
};

struct Report::Field {
  std::string key;
  Value value;
};

template <class Content>
Report& Report::add(std::string_view key, Content content) {
  Value& value = fields_.emplace_back(Field{std::string(key), {}}).value;
  if constexpr (std::is_convertible_v<Content, std::string_view>) {
    value = std::string(std::move(content));
  } else if constexpr (std::is_integral_v<Content> && !std::is_same_v<Content, bool>) {
    value = static_cast<std::int64_t>(content);
  } else {
    value = std::move(content);
  }
  return *this;
}

}  // namespace stipple::cli
