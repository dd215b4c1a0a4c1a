#include "tools/cli/manual.h"

#include <string_view>

#include "tools/cli/help.h"
#include "tools/cli/invocation.h"

namespace stipple::cli {
namespace {

constexpr const char* kManualHead = R"(.SH NAME
stipple \- compress images by inpainting from a few of their pixels
.SH SYNOPSIS
.B stipple
.I COMMAND
[arguments] [options]
.SH DESCRIPTION
.B stipple
compresses an image by keeping a few of its pixels, and rebuilds the rest by diffusion.
A file named \- is standard input or output.
An output that is named is replaced, whole or not at all.
)";

constexpr const char* kManualFoot = R"(.SH EXIT STATUS
.TP
0
Done.
.TP
1
Bad input, an impossible target, or a failure to read or write.
.TP
2
Bad usage.
)";

// One line of text, which roff cannot take for a request.
std::string roff_line(std::string_view text) {
  std::string line = "\\&";
  for (const char letter : text) {
    if (letter == '-' || letter == '\\') line += '\\';
    line += letter == '\\' ? 'e' : letter;
  }
  return line + "\n";
}

std::string manual_section(const CommandEntry& entry) {
  const Invocation call(entry);
  const std::string program = "stipple " + std::string(entry.name);
  std::string text = ".SH " + program + "\n.B\n" + roff_line(synopsis(program, call.options)) +
                     ".PP\n" + roff_line(call.options.description());
  std::string heading;
  for (const Option& option : call.options.all()) {
    if (option.heading != heading) text += ".SS\n" + roff_line(option.heading);
    heading = option.heading;
    text += ".TP\n.B\n" + roff_line(label_of(option)) + roff_line(option.help);
    if (!option.default_value.empty()) text += roff_line("(default: " + option.default_value + ")");
  }
  if (call.options.examples().empty()) return text;
  text += ".SS Examples\n.nf\n";
  for (const std::string& example : call.options.examples())
    text += roff_line(std::string(program).append(" ").append(example));
  return text + ".fi\n";
}

}  // namespace

std::string manual_page(const std::string& version) {
  std::string page = R"(.TH STIPPLE 1 "" ")" + version + "\"\n" + kManualHead;
  for (const CommandEntry& entry : kCommands) page += manual_section(entry);
  return page + kManualFoot;
}

}  // namespace stipple::cli
