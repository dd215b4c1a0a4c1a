#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "tools/cli/options.h"
#include "tools/cli/report.h"
#include "tools/cli/session.h"

namespace stipple::cli {

/// One verb of the program. Its members hold its arguments.
class Command {
 public:
  virtual ~Command() = default;

  /// Binds the members to arguments. The options that all commands share are added afterwards.
  virtual void declare(Options& options) = 0;

  /// Reads the inputs, claims the outputs, and only then works. Throws Error or UsageError.
  virtual Report run(Session& session) = 0;
};

struct CommandEntry {
  std::string_view name;
  std::string_view summary;
  std::unique_ptr<Command> (*make)();
};

// Each is defined in <name>_command.cc.
std::unique_ptr<Command> make_encode();
std::unique_ptr<Command> make_decode();
std::unique_ptr<Command> make_info();
std::unique_ptr<Command> make_compare();
std::unique_ptr<Command> make_inpaint();
std::unique_ptr<Command> make_optimise();
std::unique_ptr<Command> make_fit();
std::unique_ptr<Command> make_bench();

inline constexpr auto kCommands = std::to_array<CommandEntry>({
    {"encode", "Compress an image or a stack of frames into a .stip file", make_encode},
    {"decode", "Rebuild the image or the stack in a .stip file", make_decode},
    {"info", "Say what a .stip file holds", make_info},
    {"compare", "Measure how much two images differ", make_compare},
    {"inpaint", "Fill in the unknown pixels of an image", make_inpaint},
    {"optimise", "Find the best pixels and values to inpaint an image from", make_optimise},
    {"fit", "Fit a spline with free knots to a one-dimensional signal", make_fit},
    {"bench", "Measure stipple beside other codecs on a folder of images", make_bench},
});

}  // namespace stipple::cli
