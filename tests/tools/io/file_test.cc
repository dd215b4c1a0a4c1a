#include "tools/io/file.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <thread>

#include "tests/support/errors.h"
#include "tests/support/scratch_folder.h"

namespace stipple::io {
namespace {

namespace fs = std::filesystem;
using Names = std::vector<std::string>;

class File : public ::testing::Test {
 protected:
  void SetUp() override { folder.write("old", "before"); }

  void expect_untouched() const {
    EXPECT_EQ(folder.names(), Names{"old"});
    EXPECT_EQ(folder.read("old"), "before");
  }

  testing::ScratchFolder folder;
  std::string old = folder.path("old");
};

TEST_F(File, ReplacesAFileAndKeepsItsPermissions) {
  const fs::perms secret = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(old, secret);
  write_file(old, {bytes_of("af"), bytes_of(""), bytes_of("ter")});
  EXPECT_EQ(folder.read("old"), "after");
  EXPECT_EQ(fs::status(old).permissions(), secret);
  EXPECT_EQ(folder.names(), Names{"old"});
}

TEST_F(File, WritesThroughALink) {
  fs::create_symlink("old", folder.path("link"));
  fs::create_symlink("new", folder.path("dangling"));
  folder.write("link", "one");
  folder.write("dangling", "two");
  EXPECT_EQ(folder.read("old"), "one");
  EXPECT_EQ(folder.read("new"), "two");
  EXPECT_TRUE(fs::is_symlink(folder.path("link")));
}

TEST_F(File, KeepsAnExistingFileWhenAsked) {
  EXPECT_THROW(check_writable(old, Existing::keep), Error);
  EXPECT_THROW(write_file(old, bytes_of("after"), Existing::keep), Error);
  expect_untouched();
}

TEST_F(File, CheckingChangesNothing) {
  check_writable(old);
  check_writable(folder.path("new"));
  EXPECT_THROW(check_writable(folder.path("missing/new")), Error);
  EXPECT_THROW(check_writable(folder.path("old/new")), Error);
  EXPECT_THROW(check_writable(folder.path("")), Error);
  expect_untouched();
}

// The system refuses the write half-way, and sends SIGXFSZ.
void write_beyond_limit(const std::string& path, void (*handler)(int)) {
  std::signal(SIGXFSZ, handler);
  const rlimit no_core{0, 0};
  const rlimit limit{1000, 1000};
  setrlimit(RLIMIT_CORE, &no_core);
  setrlimit(RLIMIT_FSIZE, &limit);
  try {
    write_file(path, bytes_of(std::string(2000, 'x')));
  } catch (const Error& error) {
    _exit(static_cast<int>(error.code()));
  }
}

TEST_F(File, SurvivesAFailedWrite) {
  EXPECT_EXIT(write_beyond_limit(old, SIG_IGN),
              ::testing::ExitedWithCode(static_cast<int>(ErrorCode::io_failure)), "");
  expect_untouched();
}

TEST_F(File, SurvivesASignalDuringAWrite) {
  EXPECT_EXIT(write_beyond_limit(old, SIG_DFL), ::testing::KilledBySignal(SIGXFSZ), "");
  expect_untouched();
}

TEST_F(File, SurvivesCtrlCDuringAWrite) {
  const auto write_interrupted = [&] {
    // Held back and raised now, the signal is as one that arrives in the middle of the write.
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    std::signal(SIGINT, SIG_DFL);
    pthread_sigmask(SIG_BLOCK, &held, nullptr);
    std::raise(SIGINT);
    const auto error = testing::error_of([&] { write_file(old, bytes_of("after")); });
    if (error == ErrorCode::cancelled) pthread_sigmask(SIG_UNBLOCK, &held, nullptr);
  };
  EXPECT_EXIT(write_interrupted(), ::testing::KilledBySignal(SIGINT), "");
  expect_untouched();
}

// Exits with 0 if all that it writes to standard output comes back on standard input.
void echo_through_non_blocking_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_NONBLOCK) != 0) _exit(2);
  dup2(ends[0], STDIN_FILENO);
  dup2(ends[1], STDOUT_FILENO);
  close(ends[1]);
  const std::string content(1000000, 'x');
  std::thread writer([&] {
    write_file("-", bytes_of(content));
    close(STDOUT_FILENO);
  });
  const bool is_whole = text_of(read_file("-")) == content;
  writer.join();
  _exit(is_whole ? 0 : 1);
}

TEST_F(File, WaitsForANonBlockingPipe) {
  EXPECT_EXIT(echo_through_non_blocking_pipe(), ::testing::ExitedWithCode(0), "");
}

TEST_F(File, PassesThroughAFifo) {
  const std::string fifo = folder.path("fifo");
  ASSERT_EQ(mkfifo(fifo.c_str(), S_IRWXU), 0);
  check_writable(fifo);  // Must not wait for a reader.
  const std::string content(200000, 'x');
  const std::jthread writer([&] { write_file(fifo, bytes_of(content)); });
  EXPECT_EQ(folder.read("fifo"), content);
  EXPECT_TRUE(fs::is_fifo(fifo));
}

TEST_F(File, KnowsOneFileByTwoNames) {
  fs::create_hard_link(old, folder.path("hard"));
  EXPECT_TRUE(same_file(folder.path("hard"), old));
  EXPECT_TRUE(same_file(folder.path("./new"), folder.path("new")));
  EXPECT_FALSE(same_file(folder.path("new"), old));
  EXPECT_FALSE(same_file("-", "-"));
}

}  // namespace
}  // namespace stipple::io
