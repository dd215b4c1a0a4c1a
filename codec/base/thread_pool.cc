#include "codec/base/thread_pool.h"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "codec/base/cores.h"

namespace stipple {

class ThreadPool::Workers {
 public:
  explicit Workers(int limit) : limit_(limit) {}
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  ~Workers() {
    {
      const std::lock_guard lock(mutex_);
      stopping_ = true;
    }
    changed_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  void run(int count, const std::function<void(int)>& task) {
    start_threads(count - 1);
    std::unique_lock lock(mutex_);
    task_ = &task;
    unclaimed_ = unfinished_ = count;
    first_ = 0;
    changed_.notify_all();
    drain(lock, End::front);
    wait(lock, [this] { return unfinished_ == 0; });
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  // The caller and the workers start from opposite ends of a plane. Side by side, two threads would
  // both wait for each fresh page.
  enum class End { front, back };

  // Threads start on first need, so that a small image pays for none.
  void start_threads(int wanted) {
    try {
      while (std::ssize(threads_) < std::min(wanted, limit_)) {
        threads_.emplace_back([this] { serve(); });
      }
    } catch (const std::system_error&) {
      limit_ = static_cast<int>(threads_.size());  // Fewer threads give the same result.
    }
  }

  void serve() {
    std::unique_lock lock(mutex_);
    while (!stopping_) {
      drain(lock, End::back);
      wait(lock, [this] { return stopping_ || unclaimed_ > 0; });
    }
  }

  void drain(std::unique_lock<std::mutex>& lock, End end) {
    while (unclaimed_ > 0) {
      --unclaimed_;
      const int index = end == End::front ? first_++ : first_ + unclaimed_;
      std::exception_ptr failure;
      lock.unlock();
      try {
        (*task_)(index);
      } catch (...) {
        failure = std::current_exception();
      }
      lock.lock();
      if (!failure_) failure_ = failure;
      if (--unfinished_ == 0) changed_.notify_all();
    }
  }

  // Solver steps follow each other within microseconds, far sooner than a sleeping thread wakes.
  template <class Ready>
  void wait(std::unique_lock<std::mutex>& lock, const Ready& ready) {
    constexpr int kPolls = 200;
    lock.unlock();
    for (int i = 0; i < kPolls && !ready(); ++i) std::this_thread::yield();
    lock.lock();
    changed_.wait(lock, ready);
  }

  int limit_;
  std::vector<std::thread> threads_;
  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void(int)>* task_ = nullptr;
  int first_ = 0;  // Of the unclaimed tasks.
  std::exception_ptr failure_;
  // Written under the mutex; atomic so that wait() may poll them without it.
  std::atomic<int> unclaimed_ = 0;
  std::atomic<int> unfinished_ = 0;
  std::atomic<bool> stopping_ = false;
};

ThreadPool::ThreadPool(int threads) {
  if (threads <= 0) threads = usable_cores();
  if (threads > 1) workers_ = std::make_unique<Workers>(threads - 1);
}

ThreadPool::~ThreadPool() = default;

bool ThreadPool::is_parallel() const { return workers_ != nullptr; }

void ThreadPool::run(int count, const std::function<void(int)>& task) {
  if (workers_ && count > 1) {
    workers_->run(count, task);
    return;
  }
  for (int index = 0; index < count; ++index) task(index);
}

}  // namespace stipple
