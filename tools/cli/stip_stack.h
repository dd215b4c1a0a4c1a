#pragma once

#include <memory>

#include "stipple/stack.h"
#include "tools/cli/input.h"
#include "tools/io/stack_file.h"

// The .stip file of a stack, as commands read it.

namespace stipple::cli {

/// With `partial`, also a file whose first bytes may have been a stack's.
[[nodiscard]] bool holds_stip_stack(const Input& input, bool partial = false);

/// A StackReader whose Errors name the file, and whose threads leave Ctrl-C to the caller's, which
/// may have a temporary file to remove.
class StipStack {
 public:
  StipStack(const io::InputFile& file, std::string name, const FrameSelection& selection,
            const Runtime& runtime);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const StackInfo& info() const { return reader_.info(); }
  /// At most info().frames times.
  [[nodiscard]] Frame next();

 private:
  std::string name_;
  StackReader reader_;
};

/// The frames of any kind of stack, or null for a single image. The input and the warnings must
/// outlive them.
[[nodiscard]] std::unique_ptr<io::StackReader> open_frames(const Input& input,
                                                           const Runtime& runtime,
                                                           io::Warnings& warnings);

/// Throws Error unless the selection is just the frame that a single image has.
void check_selection_in_image(const std::string& name, const FrameSelection& selection);

}  // namespace stipple::cli
