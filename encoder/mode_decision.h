#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "encoder/exact.h"
#include "encoder/input/sample_errors.h"
#include "encoder/job.h"
#include "format/code.h"

namespace stipple {

/// A whole file, measured by decoding it.
struct Trial {
  Code code;
  std::vector<std::uint8_t> file;
  SampleErrors errors = {};
  /// In the units of lambda.
  double weighted_error = 0;
  /// Every code came back.
  bool is_exact = false;
  bool is_allowed = false;
};

/// Keeps the file of one image that serves the target best, of all that are offered.
class ModeDecision {
 public:
  /// The arguments must outlive this. The options' target is the one to meet.
  ModeDecision(const Survey& survey, const EncodeOptions& options, Progress& progress,
               ThreadPool& pool);

  [[nodiscard]] const Survey& survey() const { return survey_; }
  [[nodiscard]] const EncodeOptions& options() const { return options_; }
  [[nodiscard]] ThreadPool& pool() const { return pool_; }
  /// If the target is one. For integers it is whole.
  [[nodiscard]] std::optional<ErrorBound> bound() const { return bound_; }
  [[nodiscard]] std::optional<std::uint64_t> max_bytes() const { return max_bytes_; }

  /// What the lossy parts need. It is made on first use, as an exact file needs none of it. Throws
  /// Error for a size that no file meets.
  [[nodiscard]] const EncodeJob& job();

  /// A code with the job's skeleton.
  void offer(std::optional<Code> code);

  /// One that need not have that skeleton, and that keeps the bound or else is lossless.
  void offer_exact(std::optional<ExactCode> made);

  [[nodiscard]] bool has_winner() const { return leader_ && leader_->is_allowed; }
  [[nodiscard]] bool has_leader() const { return leader_.has_value(); }

  /// Something must have been offered. One that breaks the target leads only if all do.
  [[nodiscard]] const Trial& leader() const { return *leader_; }
  [[nodiscard]] Trial take_leader() { return *std::move(leader_); }

  /// What the leader gave up to fit its size.
  [[nodiscard]] std::vector<std::string> concessions() const {
    return leads_with_skeleton_ ? concessions_ : std::vector<std::string>();
  }

 private:
  void enter(Trial entry, bool has_skeleton);

  const Survey& survey_;
  const EncodeOptions& options_;
  Progress& progress_;
  ThreadPool& pool_;
  std::optional<ErrorBound> bound_;
  std::optional<std::uint64_t> max_bytes_;

  std::optional<Original> original_;
  std::optional<Goal> goal_;
  std::optional<Source> source_;
  std::optional<EncodeJob> job_;
  std::vector<std::string> concessions_;

  std::optional<Trial> leader_;
  bool leads_with_skeleton_ = false;
};

}  // namespace stipple
