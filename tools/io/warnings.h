#pragma once

#include <string>
#include <vector>

namespace stipple::io {

/// Something that was lost or amiss, in a file that could still be read or written.
struct Warning {
  /// One line, like an Error's.
  std::string message;
  /// If so, it is of no interest to a caller that wants only the samples.
  bool is_about_metadata = true;

  bool operator==(const Warning&) const = default;
};

using Warnings = std::vector<Warning>;

}  // namespace stipple::io
