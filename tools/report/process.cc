#include "tools/report/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <new>
#include <sstream>
#include <system_error>

#include "tools/io/file.h"
#include "tools/io/interrupts.h"

namespace stipple::report {
namespace {

namespace fs = std::filesystem;

constexpr const char* kLogName = "log";

// What a child has in place of our folder, streams and signal settings.
class Surroundings {
 public:
  explicit Surroundings(const fs::path& folder) {
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    sigset_t signals;
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    is_complete =
        posix_spawn_file_actions_addchdir_np(&actions, folder.c_str()) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0) == 0 &&
        posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, kLogName,
                                         O_WRONLY | O_CREAT | O_TRUNC, 0600) == 0 &&
        posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO) == 0;
  }
  ~Surroundings() {
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
  }
  Surroundings(const Surroundings&) = delete;
  Surroundings& operator=(const Surroundings&) = delete;

  posix_spawn_file_actions_t actions{};
  posix_spawnattr_t attributes{};
  bool is_complete = false;
};

double seconds_in(timeval time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

std::string failure_in(int status) {
  if (WIFSIGNALED(status)) return "was ended by signal " + std::to_string(WTERMSIG(status));
  if (WEXITSTATUS(status) != 0) return "ended with status " + std::to_string(WEXITSTATUS(status));
  return "";
}

}  // namespace

std::optional<fs::path> find_program(std::string_view name) {
  const char* const path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code error;
    const fs::path program = fs::absolute(fs::path(folder) / name, error);
    if (fs::is_regular_file(program, error) && ::access(program.c_str(), X_OK) == 0) return program;
  }
  return std::nullopt;
}

Finished run_program(const fs::path& program, std::vector<std::string> arguments,
                     const fs::path& folder) {
  io::throw_if_interrupted();  // A child would outlive us.
  arguments.insert(arguments.begin(), program);
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();

  const Surroundings surroundings(folder);
  if (!surroundings.is_complete) throw std::bad_alloc();
  pid_t child = 0;
  if (const int error = posix_spawn(&child, program.c_str(), &surroundings.actions,
                                    &surroundings.attributes, pointers.data(), environ)) {
    return {"cannot be started: " + std::generic_category().message(error)};
  }
  int status = 0;
  rusage usage{};
  while (::wait4(child, &status, 0, &usage) < 0) {
    if (errno != EINTR) return {"cannot be waited for: " + std::generic_category().message(errno)};
  }
  return {failure_in(status), std::string(io::text_of(io::read_file(folder / kLogName))),
          seconds_in(usage.ru_utime) + seconds_in(usage.ru_stime)};
}

}  // namespace stipple::report
