#pragma once

#include "codec/base/checks.h"
#include "encoder/input/source.h"
#include "encoder/rate/goal.h"

namespace stipple {

/// Tells the caller how far an encode has come, though the number of its steps is not known.
class Progress {
 public:
  explicit Progress(const Runtime& runtime) : runtime_(runtime) {}

  /// Another share of what was left is done. Throws Error if the caller cancels.
  void advance(double share) {
    done_ = 1 - (1 - share) * (1 - done_);
    report_progress(runtime_, done_);
  }

 private:
  const Runtime& runtime_;
  double done_ = 0;
};

/// What each way of encoding is given.
struct EncodeJob {
  const Source& source;
  const Goal& goal;
  const EncodeOptions& options;
  Progress& progress;
  ThreadPool& pool;

  [[nodiscard]] EncodeJob with(const Source& other) const {
    return {other, goal, options, progress, pool};
  }
  [[nodiscard]] EncodeJob with(const EncodeOptions& other) const {
    return {source, goal, other, progress, pool};
  }
  [[nodiscard]] EncodeJob with(const Goal& other) const {
    return {source, other, options, progress, pool};
  }
};

}  // namespace stipple
