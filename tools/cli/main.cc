#include <algorithm>
#include <csignal>
#include <cstdio>
#include <new>
#include <string>
#include <vector>

#include "tools/cli/command.h"
#include "tools/cli/completion.h"
#include "tools/cli/help.h"
#include "tools/cli/invocation.h"
#include "tools/cli/manual.h"
#include "tools/cli/parser.h"
#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

using Arguments = std::vector<std::string>;

constexpr int kDone = 0;
constexpr int kFailure = 1;
constexpr int kBadUsage = 2;

constexpr const char* kVersion = "stipple " STIPPLE_VERSION;

std::string overview() {
  constexpr std::size_t kNameWidth = 12;
  std::string text =
      "stipple compresses an image by keeping a few of its pixels, and rebuilds the\n"
      "rest by diffusion.\n\n"
      "Usage: stipple COMMAND [arguments] [options]\n\n"
      "Commands:\n";
  for (const CommandEntry& entry : kCommands) {
    text.append("  ").append(padded(entry.name, kNameWidth)).append(entry.summary).append("\n");
  }
  return text +
         "\nExamples:\n"
         "  stipple encode photo.png\n"
         "  stipple decode photo.stip copy.png\n\n"
         "A file named - is standard input or output.\n"
         "'stipple COMMAND --help' lists a command's options.\n"
         "'stipple --manual' prints the man page, and '--completion' a script for bash.";
}

void print_page(std::string text) {
  if (!text.ends_with('\n')) text += '\n';
  io::write_file(std::string(io::kStandardStream), io::bytes_of(text));
}

// Removes the command's name from the arguments. Only options may come before it.
const CommandEntry* take_command(Arguments& arguments) {
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    for (const CommandEntry& entry : kCommands) {
      if (*word != entry.name) continue;
      arguments.erase(word);
      return &entry;
    }
    if (!arguments.front().starts_with('-')) break;
  }
  return nullptr;
}

void run_without_command(const std::string& word) {
  if (word == "--help" || word == "-h") {
    print_page(overview());
  } else if (word == "--version") {
    print_page(kVersion);
  } else if (word == "--manual") {
    print_page(manual_page(kVersion));
  } else if (word == "--completion") {
    print_page(completion_script());
  } else {
    throw UsageError("'" + word + "' is not a command");
  }
}

int run_command(const CommandEntry& entry, const std::string& program, const Arguments& arguments) {
  Invocation call(entry);
  parse_arguments(arguments, call.options);
  if (call.wants_help) {
    print_page(help_page(program, call.options));
  } else if (call.wants_version) {
    print_page(kVersion);
  } else {
    call.options.check_given();
    const Report report = call.command->run(call.session);
    call.session.print(report);
    if (report.has_failed()) return kFailure;
  }
  return kDone;
}

int fail(int status, const std::string& message) {
  print_error(message);
  return status;
}

int run(Arguments arguments) {
  if (arguments.empty()) {
    std::fprintf(stderr, "%s\n", overview().c_str());
    return kBadUsage;
  }
  if (arguments.front() == "help") arguments.front() = "--help";
  std::string program = "stipple";
  try {
    if (const CommandEntry* entry = take_command(arguments)) {
      program.append(" ").append(entry->name);
      return run_command(*entry, program, arguments);
    }
    run_without_command(arguments.front());
    return kDone;
  } catch (const UsageError& error) {
    return fail(kBadUsage, error.what() + (" (see '" + program + " --help')"));
  } catch (const std::bad_alloc&) {
    return fail(kFailure, "out of memory");
  } catch (const std::exception& error) {
    return fail(kFailure, error.what());
  }
}

}  // namespace
}  // namespace stipple::cli

int main(int argc, char** argv) {
  // A closed pipe and a limit on file size then fail like any other write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  return stipple::cli::run({argv + std::min(argc, 1), argv + argc});
}
