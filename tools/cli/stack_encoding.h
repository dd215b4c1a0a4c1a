#pragma once

#include <cstdint>
#include <functional>

#include "stipple/stack.h"
#include "tools/cli/session.h"
#include "tools/io/stack_file.h"

namespace stipple::cli {

struct StackEncoding {
  /// The options for a stack whose first frame has this metadata.
  std::function<EncodeOptions(const Metadata&)> options_for;
  int key_interval = 0;
  bool strip = false;
};

struct EncodedStack {
  Encoded summary;
  StackInfo info;
  std::uint64_t bytes = 0;
};

/// Writes each packet as it comes, into a file that appears whole or not at all. `name` is that of
/// the frames.
[[nodiscard]] EncodedStack encode_stack(io::StackReader& frames, const std::string& name,
                                        const Output& output, const StackEncoding& encoding,
                                        const Runtime& runtime);

}  // namespace stipple::cli
