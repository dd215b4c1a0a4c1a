#include "tools/cli/completion.h"

#include <algorithm>

#include "tools/cli/invocation.h"

namespace stipple::cli {
namespace {

// Between these, each command's branch sets `flags`, or `words` after an option that takes a value.
// With neither, bash completes the name of a file.
constexpr const char* kCompletionHead =
    R"(# Completion for stipple, written by 'stipple --completion'.
_stipple() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} flags='' words=''
  case ${COMP_WORDS[1]} in
)";
constexpr const char* kCompletionFoot = R"sh(  [[ $current != -* ]] || words=$flags
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _stipple stipple
)sh";

std::string spaced_names(const Option& option) {
  std::string names = option.names;
  std::ranges::replace(names, ',', ' ');
  return names;
}

std::string completion_branch(const CommandEntry& entry) {
  const Invocation call(entry);
  std::string flags;
  std::string values;
  for (const Option& option : call.options.all()) {
    if (option.is_positional()) continue;
    flags.append(" ").append(spaced_names(option));
    if (option.choices.empty()) continue;
    values.append("      [[ $previous != ").append(option.long_name()).append(" ]] || words='");
    for (const std::string_view word : option.choices) values.append(" ").append(word);
    values += "'\n";
  }
  return "    " + std::string(entry.name) + ")\n      flags='" + flags + "'\n" + values +
         "      ;;\n";
}

}  // namespace

std::string completion_script() {
  std::string branches;
  std::string commands;
  for (const CommandEntry& entry : kCommands) {
    branches += completion_branch(entry);
    commands.append(" ").append(entry.name);
  }
  return kCompletionHead + branches + "  esac\n  if ((COMP_CWORD == 1)); then\n    words='" +
         commands + "' flags='--help --version --manual --completion'\n  fi\n" + kCompletionFoot;
}

}  // namespace stipple::cli
