#include "tools/cli/parser.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace stipple::cli {
namespace {

void store(Option& option, const std::string& text) {
  try {
    option.store(text);
  } catch (const UsageError& expected) {
    throw UsageError(option.long_name() + " must be " + expected.what() + ", not '" + text + "'");
  }
  option.was_given = true;
}

void add_option(CLI::App& app, Option& option) {
  if (!option.is_positional() && option.value_name.empty()) {
    app.add_flag_callback(option.names, [&option] { store(option, ""); });
    return;
  }
  const CLI::callback_t store_last = [&option](const CLI::results_t& texts) {
    store(option, texts.back());
    return true;
  };
  CLI::Option* const added = app.add_option(option.names, store_last);
  // A script may override its own earlier options.
  if (!option.is_positional()) added->take_last();
}

}  // namespace

void parse_arguments(const std::vector<std::string>& arguments, Options& options) {
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  for (Option& option : options.all()) add_option(app, option);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string message = error.what();
    throw UsageError(message.substr(0, message.find(':')) + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  bool options_have_ended = false;
  for (const std::string& extra : app.remaining()) {
    if (options_have_ended || extra.size() < 2 || !extra.starts_with('-')) {
      options.add_further_argument(extra);
    } else if (extra == "--") {
      options_have_ended = true;
    } else {
      throw UsageError("unknown option '" + extra + "'");
    }
  }
}

}  // namespace stipple::cli
