#include "tools/cli/options.h"

#include <algorithm>
#include <utility>

namespace stipple::cli {

std::string Range::describe() const {
  const bool has_high = high < std::numeric_limits<double>::max();
  if (excludes_low) {
    return "above " + shortest(low) + (has_high ? " and at most " + shortest(high) : "");
  }
  return "from " + shortest(low) + (has_high ? " to " + shortest(high) : " up");
}

Option& Option::required() {
  is_required = true;
  return *this;
}

Option& Option::only_if(std::string rule, std::function<bool()> holds) {
  conditions.push_back({std::move(rule), std::move(holds)});
  return *this;
}

Option& Option::with_default(std::string_view value) {
  default_value = value;
  return *this;
}

Option& Options::add(std::string_view names, std::string_view value_name, std::string_view help,
                     std::function<void(const std::string&)> store) {
  return options_.emplace_back(Option{.names = std::string(names),
                                      .value_name = std::string(value_name),
                                      .help = std::string(help),
                                      .store = std::move(store),
                                      .heading = names.starts_with('-') ? heading_ : "Arguments"});
}

Option& Options::file(std::string_view names, std::string_view value_name, std::string& path,
                      std::string_view help) {
  // An unset shell variable must not pass for an absent argument.
  return add(names, value_name, help, [&path](const std::string& text) {
    if (text.empty()) throw UsageError("a file name");
    path = text;
  });
}

void Options::add_further_argument(const std::string& text) {
  if (further_arguments_ == nullptr || text.empty())
    throw UsageError("unexpected argument '" + text + "'");
  further_arguments_->push_back(text);
}

Option& Options::flag(std::string_view names, bool& value, std::string_view help) {
  return add(names, "", help, [&value](const std::string& /*text*/) { value = true; });
}

void Options::check_given() const {
  for (const Option& option : options_) {
    if (option.is_required && !option.was_given)
      throw UsageError(option.long_name() + " is missing");
  }
  for (const Option& option : options_) {
    for (const Option::Condition& condition : option.conditions) {
      if (option.was_given && !condition.holds())
        throw UsageError(option.long_name() + " " + condition.rule);
    }
  }
}

Option& Options::add_choice(std::string_view names, std::string_view value_name, Choices choices,
                            std::string_view help, std::string_view name_of_none,
                            std::function<void(std::optional<std::size_t>)> store) {
  std::vector<std::string_view> words(choices.begin(), choices.end());
  if (!name_of_none.empty()) words.insert(words.begin(), name_of_none);
  const std::string listing = alternatives(words);
  Option& option = add(names, value_name, std::string(help) + ": " + listing,
                       [=, store = std::move(store)](const std::string& text) {
                         const auto found = std::find(choices.begin(), choices.end(), text);
                         if (found != choices.end()) {
                           store(found - choices.begin());
                         } else if (!text.empty() && text == name_of_none) {
                           store(std::nullopt);
                         } else {
                           throw UsageError(listing);
                         }
                       });
  option.choices = std::move(words);
  return option;
}

}  // namespace stipple::cli
