// Takes the place of codec/base/thread_pool.cc: the modules have no threads.

#include "codec/base/thread_pool.h"

namespace stipple {

class ThreadPool::Workers {};

ThreadPool::ThreadPool(int /*threads*/) {}

ThreadPool::~ThreadPool() = default;

// The linker then drops the code that only threads need.
// NOLINTNEXTLINE(readability-convert-member-functions-to-static)
bool ThreadPool::is_parallel() const { return false; }

// NOLINTNEXTLINE(readability-convert-member-functions-to-static)
void ThreadPool::run(int count, const std::function<void(int)>& task) {
  for (int index = 0; index < count; ++index) task(index);
}

}  // namespace stipple
