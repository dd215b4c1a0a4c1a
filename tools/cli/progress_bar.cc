#include "tools/cli/progress_bar.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>
#include <utility>

#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

constexpr std::chrono::milliseconds kFirstDelay{400};
constexpr std::chrono::milliseconds kInterval{100};

bool can_redraw() {
  const char* const kind = std::getenv("TERM");
  return ::isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

// A line that reaches the last column wraps, and can then no longer be redrawn.
std::size_t usable_columns() {
  constexpr std::size_t kEnough = 72;
  winsize size{};
  if (::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return kEnough;
  return std::min<std::size_t>(size.ws_col - 1, kEnough);
}

void redraw(const std::string& line) { std::fprintf(stderr, "\r%s\x1B[K", line.c_str()); }

}  // namespace

ProgressBar::ProgressBar(std::string label)
    : label_(std::move(label)), is_terminal_(can_redraw()), next_drawing_(start_ + kFirstDelay) {}

ProgressBar::~ProgressBar() { erase(); }

void ProgressBar::erase() {
  if (!std::exchange(is_drawn_, false)) return;
  redraw("");
  next_drawing_ = start_;
}

void ProgressBar::show(double done) {
  const Clock::time_point now = Clock::now();
  if (!is_terminal_ || now < next_drawing_) return;
  next_drawing_ = now + kInterval;
  is_drawn_ = true;

  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(now - start_).count();
  const std::string figures = fixed(100 * done, 0) + "%  " + std::to_string(seconds) + " s";
  const std::size_t columns = usable_columns();
  const std::size_t text_width = label_.size() + std::string_view(" [] 100%  1000 s").size();
  std::string bar(columns - std::min(columns, text_width), '.');
  std::fill_n(bar.begin(), static_cast<int>(done * static_cast<double>(bar.size())), '#');
  redraw((label_ + (bar.empty() ? " " : " [" + bar + "] ") + figures).substr(0, columns));
}

}  // namespace stipple::cli
