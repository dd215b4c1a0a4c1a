#include "tools/io/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cctype>
#include <cerrno>
#include <filesystem>
#include <system_error>

#include "tools/io/descriptor.h"
#include "tools/io/draft.h"

namespace stipple::io {
namespace {

namespace fs = std::filesystem;

std::vector<std::uint8_t> read_all(const Descriptor& file, const StartCheck& check_start) {
  constexpr std::size_t kStartBytes = 1 << 12;
  std::vector<std::uint8_t> bytes(kStartBytes);
  std::size_t size = file.fill(bytes);
  if (size == bytes.size() && check_start) check_start(bytes);

  struct stat status {};
  const bool size_is_known = ::fstat(file.number(), &status) == 0 && S_ISREG(status.st_mode);
  // One spare byte lets the last read find the end without growing the buffer.
  const std::size_t expected = size_is_known ? status.st_size + 1 : 0;
  while (size == bytes.size()) {
    bytes.resize(expected > size ? expected : 2 * size);
    size += file.fill(std::span(bytes).subspan(size));
  }
  bytes.resize(size);
  return bytes;
}

}  // namespace

void fail_to(const std::string& action, int error_number) {
  std::string cause = std::generic_category().message(error_number);
  cause[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(cause[0])));
  throw Error(ErrorCode::io_failure, "cannot " + action + ": " + cause);
}

Error about_file(const std::string& name, const Error& error) {
  constexpr std::string_view kLimit = "max_pixels";
  std::string message = name + ": " + error.what();
  if (error.code() == ErrorCode::limit_exceeded && message.ends_with(kLimit))
    message.replace(message.size() - kLimit.size(), kLimit.size(), "--max-pixels");
  return {error.code(), message};
}

std::vector<std::uint8_t> read_file(const std::string& path, const StartCheck& check_start) {
  return naming(input_name(path), [&] {
    const bool is_stream = path == kStandardStream;
    return read_all(
        {is_stream ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC), "read"},
        check_start);
  });
}

void write_file(const std::string& path, std::initializer_list<ByteSpan> parts, Existing existing) {
  naming(output_name(path), [&] {
    if (examine_output(path, existing) == Destination::file) {
      Draft(follow_links(path)).publish(parts);
    } else {
      open_output_stream(path).write_and_close(parts);
    }
  });
}

void check_writable(const std::string& path, Existing existing) {
  naming(output_name(path), [&] {
    if (examine_output(path, existing) == Destination::file) {
      const Draft trial(follow_links(path));
    }
  });
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) naming(path, [&] { fail_to("make this folder", error.value()); });
}

void for_each_entry(const fs::path& folder,
                    const std::function<void(const fs::directory_entry&)>& visit) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error); !error && entry != end(entry);
       entry.increment(error))
    visit(*entry);
  if (error) fail_to("read", error.value());
}

bool same_file(const std::string& output, const std::string& other) {
  if (output == kStandardStream || other == kStandardStream) return false;
  std::error_code error;
  if (fs::exists(output, error)) {
    return fs::is_regular_file(output, error) && fs::equivalent(output, other, error);
  }
  const auto resolve = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(follow_links(path), error), error);
  };
  return resolve(output) == resolve(other) && !error;
}

bool is_standard_output(const std::string& path) {
  if (path == kStandardStream) return true;
  std::error_code error;
  struct stat named {};
  struct stat standard {};
  return fs::is_symlink(path, error) && ::stat(path.c_str(), &named) == 0 &&
         ::fstat(STDOUT_FILENO, &standard) == 0 && named.st_dev == standard.st_dev &&
         named.st_ino == standard.st_ino;
}

std::string input_name(const std::string& path) {
  return path == kStandardStream ? "standard input" : path;
}

std::string output_name(const std::string& path) {
  return path == kStandardStream ? "standard output" : path;
}

}  // namespace stipple::io
