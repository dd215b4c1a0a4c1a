#pragma once

#include <chrono>
#include <string>

namespace stipple::cli {

/// One line on standard error, drawn only on a terminal and only once work proves to be long.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  /// Erases the line.
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  /// `done` is 0..1.
  void show(double done);
  /// Makes way for other text, until the next show().
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  std::string label_;
  bool is_terminal_;
  bool is_drawn_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_drawing_;
};

}  // namespace stipple::cli
