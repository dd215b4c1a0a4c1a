#include "tools/cli/help.h"

#include <vector>

#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

constexpr std::size_t kPageWidth = 80;
constexpr std::size_t kHelpColumn = 22;

std::vector<std::string> words_of(const std::string& text) {
  std::vector<std::string> words;
  for (std::size_t start = 0; start < text.size(); start += words.back().size() + 1) {
    words.push_back(text.substr(start, text.find(' ', start) - start));
  }
  return words;
}

// Continues `line` with the words, and indents each further line.
std::string flow(std::string line, const std::vector<std::string>& words, std::size_t indent) {
  std::string text;
  for (const std::string& word : words) {
    if (line.size() > indent && line.size() + 1 + word.size() > kPageWidth) {
      text.append(line).append("\n");
      line.clear();
    }
    line.resize(line.size() <= indent ? indent : line.size() + 1, ' ');
    line += word;
  }
  return text + line + "\n";
}

std::string entry(const Option& option) {
  const std::string label = "  " + label_of(option);
  std::vector<std::string> words = words_of(option.help);
  if (!option.default_value.empty()) words.push_back("(default: " + option.default_value + ")");
  if (label.size() < kHelpColumn) return flow(label, words, kHelpColumn);
  return label + "\n" + flow("", words, kHelpColumn);
}

}  // namespace

std::string synopsis(const std::string& program, const Options& options) {
  std::string line = program;
  for (const Option& option : options.all()) {
    if (option.is_positional()) {
      line += option.is_required ? " " + option.names : " [" + option.names + "]";
    } else if (option.is_required) {
      line += " " + option.long_name() + " " + option.value_name;
    }
  }
  return line + " [options]";
}

std::string label_of(const Option& option) {
  std::string label = option.names;
  if (const std::size_t comma = label.find(','); comma != std::string::npos) {
    label.insert(comma + 1, " ");
  }
  return option.value_name.empty() ? label : label + " " + option.value_name;
}

std::string help_page(const std::string& program, const Options& options) {
  std::string page = flow("", words_of(options.description()), 0);
  page += "\nUsage: " + synopsis(program, options) + "\n";
  std::string heading;
  for (const Option& option : options.all()) {
    if (option.heading != heading) page += "\n" + option.heading + ":\n";
    heading = option.heading;
    page += entry(option);
  }
  if (!options.examples().empty()) page += "\nExamples:\n";
  for (const std::string& example : options.examples()) {
    page.append("  ").append(program).append(" ").append(example).append("\n");
  }
  return page;
}

}  // namespace stipple::cli
