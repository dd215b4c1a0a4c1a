#pragma once

#include <charconv>
#include <cstddef>
#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "tools/cli/text.h"

// What a command accepts, as plain data. parser.cc gives it to CLI11, which is slow to compile.

namespace stipple::cli {

/// A command line that makes no sense, whatever its files hold.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The numbers that an option accepts.
struct Range {
  double low = 0;
  double high = std::numeric_limits<double>::max();
  bool excludes_low = false;

  static Range positive(double at_most = std::numeric_limits<double>::max()) {
    return {.high = at_most, .excludes_low = true};
  }
  [[nodiscard]] bool contains(double value) const {
    return (excludes_low ? value > low : value >= low) && value <= high;
  }
  [[nodiscard]] std::string describe() const;
};

using Choices = std::span<const std::string_view>;

struct Option {
  struct Condition {
    /// Ends the refusal that begins with the option's name, such as "needs --mode eed".
    std::string rule;
    std::function<bool()> holds;
  };

  /// "-q,--quality" for an option, or "IN" for a positional argument.
  std::string names;
  /// Stands for the value in the help. An option without one is a flag.
  std::string value_name;
  std::string help;
  /// Stores the value, or throws a UsageError that says what was expected.
  std::function<void(const std::string&)> store;
  std::string heading;
  std::string default_value = {};
  /// The words that the value may be, if they can be listed.
  std::vector<std::string_view> choices = {};
  std::vector<Condition> conditions = {};
  bool is_required = false;
  bool was_given = false;

  [[nodiscard]] bool is_positional() const { return !names.starts_with('-'); }
  [[nodiscard]] std::string long_name() const { return names.substr(names.rfind(',') + 1); }

  Option& required();
  /// Refuses the option where it has no effect, lest the user believe that it had one.
  Option& only_if(std::string rule, std::function<bool()> holds);
  /// Names the default in the help.
  Option& with_default(std::string_view value);
};

/// Binds variables to arguments. A variable keeps its value if its argument is absent, and the
/// help gives that value as the default, unless the variable is a std::optional.
class Options {
 public:
  /// Puts the options that follow under this heading in the help.
  void heading(std::string_view title) { heading_ = title; }
  /// A paragraph for the top of the help.
  void describe(std::string_view text) { description_ = text; }
  /// The arguments of an example for the foot of the help.
  void example(std::string_view arguments) { examples_.emplace_back(arguments); }

  /// A positional argument.
  Option& argument(std::string_view name, std::string& path, std::string_view help) {
    return file(name, "", path, help);
  }

  /// Takes the positional arguments after the last, which are otherwise refused.
  void further_arguments(std::vector<std::string>& paths) { further_arguments_ = &paths; }
  /// Throws UsageError if none is wanted.
  void add_further_argument(const std::string& text);

  Option& file(std::string_view names, std::string_view value_name, std::string& path,
               std::string_view help);

  Option& flag(std::string_view names, bool& value, std::string_view help);

  template <class Number>
  Option& number(std::string_view names, std::string_view value_name, Number& value, Range range,
                 std::string_view help) {
    return add(names, value_name, help,
               [&value, range](const std::string& text) { value = parse<Number>(text, range); })
        .with_default(shortest(static_cast<double>(value)));
  }

  template <class Number>
  Option& number(std::string_view names, std::string_view value_name, std::optional<Number>& value,
                 Range range, std::string_view help) {
    return add(names, value_name, help,
               [&value, range](const std::string& text) { value = parse<Number>(text, range); });
  }

  /// `choices` names the values of the enumeration by number, and outlives this object.
  template <class Enum>
  Option& choice(std::string_view names, std::string_view value_name, Enum& value, Choices choices,
                 std::string_view help) {
    return add_choice(names, value_name, choices, help, {},
                      [&value](auto index) { value = static_cast<Enum>(*index); })
        .with_default(choices[static_cast<std::size_t>(value)]);
  }

  /// `name_of_none`, such as "auto", is a further choice that stands for no value.
  template <class Enum>
  Option& choice(std::string_view names, std::string_view value_name, std::optional<Enum>& value,
                 Choices choices, std::string_view help, std::string_view name_of_none = {}) {
    return add_choice(names, value_name, choices, help, name_of_none, [&value](auto index) {
      value = index ? std::optional(static_cast<Enum>(*index)) : std::nullopt;
    });
  }

  /// Any other kind of value.
  Option& add(std::string_view names, std::string_view value_name, std::string_view help,
              std::function<void(const std::string&)> store);

  /// Throws UsageError if a required argument is missing, or one is given against its conditions.
  void check_given() const;

  [[nodiscard]] std::deque<Option>& all() { return options_; }
  [[nodiscard]] const std::deque<Option>& all() const { return options_; }
  [[nodiscard]] const std::string& description() const { return description_; }
  [[nodiscard]] const std::vector<std::string>& examples() const { return examples_; }

  /// For a `store` function: numbers with commas between them.
  template <class Number>
  static std::vector<Number> parse_list(const std::string& text, Range range) try {
    std::vector<Number> numbers;
    for (const std::string& part : split_list(text)) numbers.push_back(parse<Number>(part, range));
    return numbers;
  } catch (const UsageError& expected) {
    throw UsageError(expected.what() + std::string(", or several with commas between them"));
  }

 private:
  template <class Number>
  static Number parse(const std::string& text, Range range) {
    const char* const last = text.data() + text.size();
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), last, value);
    if (error != std::errc() || end != last || !range.contains(static_cast<double>(value))) {
      throw UsageError((std::is_integral_v<Number> ? "a whole number " : "a number ") +
                       range.describe());
    }
    return value;
  }

  Option& add_choice(std::string_view names, std::string_view value_name, Choices choices,
                     std::string_view help, std::string_view name_of_none,
                     std::function<void(std::optional<std::size_t>)> store);

  /// A deque, so that a command may keep a reference to an option while it adds others.
  std::deque<Option> options_;
  std::string heading_ = "Options";
  std::string description_;
  std::vector<std::string> examples_;
  std::vector<std::string>* further_arguments_ = nullptr;
};

}  // namespace stipple::cli
