#pragma once

#include <stdexcept>
#include <string>

namespace stipple {

enum class ErrorCode {
  invalid_argument = 1,   ///< An option or an image that makes no sense.
  foreign_file = 2,       ///< Not a file of the expected kind.
  damaged_file = 3,       ///< The right kind, but truncated or corrupt.
  unsupported = 4,        ///< Valid, but beyond this version.
  limit_exceeded = 5,     ///< Larger than the caller or the format allows.
  impossible_target = 6,  ///< No file meets the size or the quality asked for.
  io_failure = 7,
  cancelled = 8,
};

/// The one exception that stipple throws, besides std::bad_alloc. Its message is a single line in
/// lower case that gives the cause and any remedy; the caller adds the file's name.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  [[nodiscard]] ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace stipple
