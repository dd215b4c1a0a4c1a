#include "tools/io/batch.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <latch>

#include "tests/support/errors.h"
#include "tests/support/scratch_folder.h"
#include "tools/io/interrupts.h"

namespace stipple::io {
namespace {

TEST(Batch, NothingStartsAfterAnException) {
  int started = 0;
  const auto task = [&](std::size_t /*index*/) {
    if (++started == 2) throw Error(ErrorCode::io_failure, "");
  };
  EXPECT_EQ(testing::error_of([&] { run_batch(9, 1, task); }), ErrorCode::io_failure);
  EXPECT_EQ(started, 2);
}

TEST(Batch, CtrlCWaitsForAWriteButNotForOtherWork) {
  const testing::ScratchFolder folder;
  folder.write("draft", "");
  const auto run_interrupted = [&] {
    std::signal(SIGINT, SIG_DFL);
    std::latch both_run(2);
    run_batch(2, 2, [&](std::size_t index) {
      both_run.arrive_and_wait();
      if (index == 0) {
        const Uninterrupted writing;
        kill(getpid(), SIGINT);
        usleep(200'000);  // Gives the signal its chance.
        unlink(folder.path("draft").c_str());
      }
      sleep(60);
      _exit(0);
    });
  };
  EXPECT_EXIT(run_interrupted(), ::testing::KilledBySignal(SIGINT), "");
  EXPECT_TRUE(folder.names().empty());
}

}  // namespace
}  // namespace stipple::io
