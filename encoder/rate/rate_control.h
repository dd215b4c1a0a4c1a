#pragma once

#include <functional>
#include <optional>

#include "encoder/rate/goal.h"

namespace stipple {

/// A number that makes files smaller as it rises, more or less steadily.
struct RateParameter {
  double start = 0;
  double low = 0;
  double high = 0;
  /// The doublings of size that a unit is expected to save.
  double slope = 1;
  int passes = 1;
  /// The search also ends at a surplus within this.
  double near_enough = 0;
};

struct JudgedCode {
  Code code;
  Goal::Verdict verdict;
  /// It shows that no setting is worth having, which ends the search.
  bool is_hopeless = false;
};

/// Seeks the setting that meets a goal, by secants within a bracket. It remembers the best code of
/// all its searches.
class RateControl {
 public:
  /// Settings on either side of the goal, as near to it as were found.
  struct Bracket {
    std::optional<double> too_large;
    std::optional<double> too_small;
    double nearest = 0;
  };

  Bracket search(const RateParameter& parameter, const std::function<JudgedCode(double)>& make);

  [[nodiscard]] bool has_hit() const { return best_ && best_->verdict.hit; }
  /// The allowed code that came nearest.
  [[nodiscard]] std::optional<Code> best() &&;

 private:
  std::optional<JudgedCode> best_;
};

}  // namespace stipple
