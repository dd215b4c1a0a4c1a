#include "cli/parser.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace stipple::cli {
namespace {

constexpr std::size_t kPageWidth = 80;
constexpr std::size_t kHelpColumn = 24;

bool is_positional(const Option& option) { return !option.names.starts_with('-'); }

std::string long_name(const Option& option) {
  return option.names.substr(option.names.rfind(',') + 1);
}

// Leaves out CLI11's type names and marks, which say less than the options' own words.
class HelpFormatter : public CLI::Formatter {
 public:
  explicit HelpFormatter(std::string usage) : usage_(std::move(usage)) {
    column_width(kHelpColumn);
    label("Positionals", "Arguments");
  }

  std::string make_usage(const CLI::App* /*app*/, std::string /*name*/) const override {
    return "\n" + usage_ + "\n";
  }

  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_option_text().empty() ? "" : " " + option->get_option_text();
  }

 private:
  std::string usage_;
};

std::string usage_line(const std::string& program, Options& options) {
  std::string line = "Usage: " + program;
  for (const Option& option : options.all()) {
    if (is_positional(option)) {
      line += option.is_required ? " " + option.names : " [" + option.names + "]";
    } else if (option.is_required) {
      line += " " + long_name(option) + " " + option.value_name;
    }
  }
  return line + " [options]";
}

std::string list_examples(const std::string& program, const Options& options) {
  std::string text = options.examples().empty() ? "" : "Examples:";
  for (const std::string& example : options.examples()) {
    text.append("\n  ").append(program).append(" ").append(example);
  }
  return text;
}

void store(Option& option, const std::string& text) {
  try {
    option.store(text);
  } catch (const UsageError& expected) {
    throw UsageError(long_name(option) + " must be " + expected.what() + ", not '" + text + "'");
  }
  option.was_given = true;
}

void add_option(CLI::App& app, Option& option) {
  const std::string help = wrap(option.help, kPageWidth - kHelpColumn);
  CLI::Option* added = nullptr;
  if (is_positional(option) || !option.value_name.empty()) {
    const CLI::callback_t store_last = [&option](const CLI::results_t& texts) {
      store(option, texts.back());
      return true;
    };
    added = app.add_option(option.names, store_last, help)->option_text(option.value_name);
    // A script may override its own earlier options.
    if (!is_positional(option)) added->take_last();
  } else {
    added = app.add_flag_callback(
        option.names, [&option] { store(option, ""); }, help);
  }
  added->group(option.heading);
}

// Checked here, not by CLI11, so that a mistyped option is named before what it left missing.
void check_complete(const CLI::App& app, Options& options) {
  for (const std::string& extra : app.remaining()) {
    if (extra == "--") continue;
    const bool is_option = extra.size() > 1 && extra.starts_with('-');
    throw UsageError((is_option ? "unknown option '" : "unexpected argument '") + extra + "'");
  }
  for (const Option& option : options.all()) {
    if (option.is_required && !option.was_given)
      throw UsageError(long_name(option) + " is missing");
  }
}

}  // namespace

std::optional<std::string> parse_arguments(const std::string& program, const std::string& version,
                                           const std::vector<std::string>& arguments,
                                           Options& options) {
  CLI::App app(wrap(options.description(), kPageWidth), program);
  app.formatter(std::make_shared<HelpFormatter>(usage_line(program, options)));
  app.footer(list_examples(program, options));
  app.allow_extras();
  app.set_help_flag();
  for (Option& option : options.all()) add_option(app, option);
  const std::string& last_heading = options.all().back().heading;
  app.set_help_flag("-h,--help", "Show this help")->group(last_heading);
  app.set_version_flag("--version", version, "Show the version")->group(last_heading);
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    return app.help();
  } catch (const CLI::CallForVersion&) {
    return version;
  } catch (const CLI::ArgumentMismatch& error) {
    const std::string message = error.what();
    throw UsageError(message.substr(0, message.find(':')) + " needs a value");
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  check_complete(app, options);
  return std::nullopt;
}

}  // namespace stipple::cli
