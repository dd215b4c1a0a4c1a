#include "tools/io/interrupts.h"

#include <algorithm>
#include <array>
#include <chrono>

#include "stipple/error.h"

namespace stipple::io {
namespace {

constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXFSZ};

std::shared_mutex& interruption_mutex() {
  static std::shared_mutex mutex;
  return mutex;
}

}  // namespace

HeldSignals::HeldSignals() {
  sigset_t held;
  sigemptyset(&held);
  for (const int signal : kEndingSignals) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&held, signal);
  }
  pthread_sigmask(SIG_BLOCK, &held, &before_);
}

HeldSignals::~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

void HeldSignals::let_through() const {
  sigset_t held;
  pthread_sigmask(SIG_SETMASK, &before_, &held);
  pthread_sigmask(SIG_SETMASK, &held, nullptr);
}

bool is_interrupted() {
  sigset_t pending;
  sigpending(&pending);
  return std::any_of(kEndingSignals.begin(), kEndingSignals.end(),
                     [&](int signal) { return sigismember(&pending, signal) == 1; });
}

void throw_if_interrupted() {
  if (is_interrupted()) throw Error(ErrorCode::cancelled, "interrupted");
}

Uninterrupted::Uninterrupted() : lock_(interruption_mutex()) {}

SignalWatch::SignalWatch() : thread_([this] { watch(); }) {}

SignalWatch::~SignalWatch() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  stopping_changed_.notify_one();
  thread_.join();
}

void SignalWatch::watch() {
  constexpr std::chrono::milliseconds kInterval{50};
  std::unique_lock lock(mutex_);
  while (!stopping_changed_.wait_for(lock, kInterval, [this] { return is_stopping_; })) {
    if (!is_interrupted()) continue;
    const std::lock_guard alone(interruption_mutex());
    held_.let_through();
  }
}

}  // namespace stipple::io
