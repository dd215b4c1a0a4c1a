#include "codec/base/thread_pool.h"

#include <gtest/gtest.h>

#include <stdexcept>
#include <vector>

namespace stipple {
namespace {

TEST(ThreadPool, RunsEveryTaskOnce) {
  for (const int threads : {1, 2, 5}) {
    ThreadPool pool(threads);
    for (int count = 0; count < 40; ++count) {
      std::vector<int> calls(count);
      pool.run(count, [&](int index) { ++calls[index]; });
      EXPECT_EQ(calls, std::vector<int>(count, 1));
    }
  }
}

TEST(ThreadPool, BandsCoverEveryRowOnce) {
  ThreadPool pool(3);
  std::vector<int> calls(1001);
  pool.for_bands({700, 1001}, [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) ++calls[y];
  });
  EXPECT_EQ(calls, std::vector<int>(1001, 1));
}

TEST(ThreadPool, PassesOnAFailureAndKeepsWorking) {
  ThreadPool pool(3);
  const auto fail = [](int index) {
    if (index == 5) throw std::runtime_error("task");
  };
  EXPECT_THROW(pool.run(9, fail), std::runtime_error);
  EXPECT_NO_THROW(pool.run(5, fail));
}

}  // namespace
}  // namespace stipple
