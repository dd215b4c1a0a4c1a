#include "tools/io/file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cctype>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "tools/io/interrupts.h"

namespace stipple::io {
namespace {

namespace fs = std::filesystem;

// Owns the result of open() or dup(), and throws if that failed.
class Descriptor {
 public:
  Descriptor(int number, const char* action) : number_(number) {
    if (number < 0) fail_to(action, errno);
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  [[nodiscard]] int number() const { return number_; }

  // Returns how many bytes it read: fewer than there is room for only at the end.
  [[nodiscard]] std::size_t fill(std::span<std::uint8_t> room) const {
    std::size_t size = 0;
    while (size < room.size()) {
      const ssize_t count = ::read(number_, &room[size], room.size() - size);
      if (count == 0) break;
      if (count < 0) prepare_to_retry("read", POLLIN);
      if (count > 0) size += count;
    }
    return size;
  }

  // Network file systems may report a failed write only on closing.
  void write_and_close(std::initializer_list<ByteSpan> parts) {
    for (ByteSpan rest : parts) {
      while (!rest.empty()) {
        const ssize_t count = ::write(number_, rest.data(), rest.size());
        if (count < 0) prepare_to_retry("write", POLLOUT);
        if (count > 0) rest = rest.subspan(count);
      }
    }
    if (::close(std::exchange(number_, -1)) != 0) fail_to("write", errno);
  }

 private:
  // A parent process may have made a standard stream non-blocking.
  void prepare_to_retry(const char* action, short readiness) const {
    if (errno != EINTR && errno != EAGAIN) fail_to(action, errno);
    pollfd wanted{number_, readiness, 0};
    ::poll(&wanted, 1, -1);
  }

  int number_;
};

// A new file beside `target` that disappears unless it takes the target's place.
class Draft {
 public:
  explicit Draft(fs::path target) : target_(std::move(target)), file_(create(), "write") {}
  ~Draft() {
    if (!path_.empty()) ::unlink(path_.c_str());
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  void publish(std::initializer_list<ByteSpan> parts) {
    struct stat old {};
    if (::stat(target_.c_str(), &old) == 0) ::fchmod(file_.number(), old.st_mode & ACCESSPERMS);
    file_.write_and_close(parts);
    throw_if_interrupted();
    if (::rename(path_.c_str(), target_.c_str()) != 0) fail_to("write", errno);
    path_.clear();
  }

 private:
  int create() {
    const std::string stem = ".stipple-" + std::to_string(::getpid()) + "-";
    for (int attempt = 0;; ++attempt) {
      path_ = target_.parent_path() / (stem + std::to_string(attempt));
      const int number =
          ::open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
      if (number >= 0 || errno != EEXIST) return number;
    }
  }

  Uninterrupted uninterrupted_;
  fs::path target_;
  fs::path path_;
  Descriptor file_;
};

// Replacing a link's target keeps the link. That target need not exist yet.
fs::path follow_links(fs::path path) {
  constexpr int kMaxLinks = 40;  // Beyond this, the system reports a loop.
  std::error_code error;
  for (int count = 0; count < kMaxLinks && fs::is_symlink(path, error); ++count) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

enum class Destination { file, stream };

Destination examine(const std::string& path, Existing existing) {
  if (path.empty()) throw Error(ErrorCode::invalid_argument, "the file name is empty");
  if (is_standard_output(path)) return Destination::stream;
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) {
    if (errno != ENOENT) fail_to("write", errno);
    return Destination::file;
  }
  if (S_ISDIR(status.st_mode)) fail_to("write", EISDIR);
  if (existing == Existing::keep) {
    throw Error(ErrorCode::io_failure, "already exists; name an output, or add --force");
  }
  if (::access(path.c_str(), W_OK) != 0) fail_to("write", errno);
  return S_ISREG(status.st_mode) ? Destination::file : Destination::stream;
}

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
    if (examine(path, existing) == Destination::file) {
      Draft(follow_links(path)).publish(parts);
    } else if (is_standard_output(path)) {
      Descriptor(::dup(STDOUT_FILENO), "write").write_and_close(parts);
    } else {
      Descriptor(::open(path.c_str(), O_WRONLY | O_CLOEXEC), "write").write_and_close(parts);
    }
  });
}

void check_writable(const std::string& path, Existing existing) {
  naming(output_name(path), [&] {
    if (examine(path, existing) == Destination::file) {
      const Draft trial(follow_links(path));
    }
  });
}

void make_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) naming(path, [&] { fail_to("make this folder", error.value()); });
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
