#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <new>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "stipple/error.h"

// Whole files, in and out. Each function throws an Error whose message begins with the file's name.

namespace stipple::io {

using ByteSpan = std::span<const std::uint8_t>;

/// The path that stands for standard input or output.
inline constexpr std::string_view kStandardStream = "-";

/// What a write does about a file that is already there.
enum class Existing { replace, keep };

/// Sees the start of a long input, and throws an Error if the rest is not worth reading.
using StartCheck = std::function<void(ByteSpan)>;

[[nodiscard]] std::vector<std::uint8_t> read_file(const std::string& path,
                                                  const StartCheck& check_start = nullptr);

/// Writes the parts one after another. A regular file appears whole or not at all, even if the
/// process is interrupted; devices and pipes are written directly.
void write_file(const std::string& path, std::initializer_list<ByteSpan> parts,
                Existing existing = Existing::replace);

inline void write_file(const std::string& path, ByteSpan bytes,
                       Existing existing = Existing::replace) {
  write_file(path, {bytes}, existing);
}

/// Fails as write_file() would, but changes nothing. Call it before long work.
void check_writable(const std::string& path, Existing existing = Existing::replace);

/// With the folders above it, unless it is there.
void make_folder(const std::string& path);

/// In no particular order. Its Error has no name.
void for_each_entry(const std::filesystem::path& folder,
                    const std::function<void(const std::filesystem::directory_entry&)>& visit);

/// Throws "cannot read: no such file or directory" or the like, for an errno and without a name.
[[noreturn]] void fail_to(const std::string& action, int error_number);

/// Whether writing to `output` would reach the regular file, present or future, at `other`.
[[nodiscard]] bool same_file(const std::string& output, const std::string& other);

/// Whether this output goes to standard output: "-", or a link such as /dev/stdout.
[[nodiscard]] bool is_standard_output(const std::string& path);

/// How messages name a file that is read, and one that is written.
[[nodiscard]] std::string input_name(const std::string& path);
[[nodiscard]] std::string output_name(const std::string& path);

[[nodiscard]] inline ByteSpan bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

[[nodiscard]] inline std::string_view text_of(ByteSpan bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// An Error as the command tells it: after the file's name, and with a flag for max_pixels.
[[nodiscard]] Error about_file(const std::string& name, const Error& error);

/// Returns `work()`, and passes an Error that it throws through about_file(). A lack of memory
/// becomes such an Error too.
template <class Work>
auto naming(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw about_file(name, error);
  } catch (const std::bad_alloc&) {
    throw Error(ErrorCode::limit_exceeded, name + ": out of memory");
  }
}

}  // namespace stipple::io
