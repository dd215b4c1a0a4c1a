#pragma once

#include <cstdint>
#include <optional>

#include "encoder/input/sample_errors.h"

namespace stipple {

/// Sums up what is known of each packet's frames.
class StackReport {
 public:
  void add(const Survey& survey, const SampleErrors& errors);

  void warn(const std::string& warning);

  [[nodiscard]] Encoded total() const;

 private:
  Encoded total_;
  std::uint64_t samples_ = 0;
  double squares_ = 0;
  double valid_squares_ = 0;
  double white_ = 0;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
  /// About no-data values that no frame has had so far.
  std::optional<std::vector<std::string>> doubts_;
};

}  // namespace stipple
