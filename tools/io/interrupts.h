#pragma once

#include <condition_variable>
#include <csignal>
#include <mutex>
#include <shared_mutex>
#include <thread>

// Keeps Ctrl-C and its like from ending the process while a temporary file exists.

namespace stipple::io {

/// Delays those signals for this thread, and for the threads that it starts meanwhile.
class HeldSignals {
 public:
  HeldSignals();
  ~HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;

  /// Lets those that have arrived take effect.
  void let_through() const;

 private:
  sigset_t before_{};
};

/// Whether a held signal is waiting.
[[nodiscard]] bool is_interrupted();
void throw_if_interrupted();

/// No signal ends the process while this lives, if other threads started under a SignalWatch.
class Uninterrupted {
 public:
  Uninterrupted();

 private:
  HeldSignals held_;
  std::shared_lock<std::shared_mutex> lock_;
};

/// A signal goes to any thread that will take it. So all threads that start while this lives hold
/// them, and one more lets a signal through as soon as nothing is Uninterrupted.
class SignalWatch {
 public:
  SignalWatch();
  ~SignalWatch();
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;

 private:
  void watch();

  HeldSignals held_;
  std::mutex mutex_;
  std::condition_variable stopping_changed_;
  bool is_stopping_ = false;
  std::thread thread_;
};

}  // namespace stipple::io
