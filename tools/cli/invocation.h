#pragma once

#include <memory>

#include "tools/cli/command.h"

namespace stipple::cli {

/// A command with all of its options declared. They are bound to the members, so it cannot move.
struct Invocation {
  explicit Invocation(const CommandEntry& entry) : command(entry.make()) {
    command->declare(options);
    session.declare(options);
    options.flag("-h,--help", wants_help, "Show this help");
    options.flag("--version", wants_version, "Show the version");
  }
  Invocation(const Invocation&) = delete;
  Invocation& operator=(const Invocation&) = delete;

  std::unique_ptr<Command> command;
  Session session;
  Options options;
  bool wants_help = false;
  bool wants_version = false;
};

}  // namespace stipple::cli
