#include "encoder/rate/rate_control.h"

#include <algorithm>
#include <cmath>

namespace stipple {
namespace {

struct Reading {
  double setting = 0;
  double surplus = 0;
};

// Where the line through the ends of a bracket meets the goal. A curve or a jump would hold that
// near one end, so it moves towards the middle while one end alone gives way.
double within(Reading large, Reading small, int repeats) {
  const double share = large.surplus / (large.surplus - small.surplus);
  // The least share of the bracket that is left on either side.
  const double margin = std::min(0.02 + 0.16 * repeats, 0.5);
  return large.setting + std::clamp(share, margin, 1 - margin) * (small.setting - large.setting);
}

double beyond(const RateParameter& parameter, Reading latest, std::optional<Reading> before) {
  double slope = parameter.slope;
  if (before) {
    const double seen = (before->surplus - latest.surplus) / (latest.setting - before->setting);
    slope = std::clamp(seen, parameter.slope / 8, parameter.slope * 4);
  }
  double move = latest.surplus / slope;
  // On a plateau, each move doubles.
  if (before && std::abs(latest.surplus) > 0.8 * std::abs(before->surplus))
    move = std::copysign(std::max(std::abs(move), 2 * std::abs(latest.setting - before->setting)),
                         move);
  return std::clamp(latest.setting + move, parameter.low, parameter.high);
}

}  // namespace

RateControl::Bracket RateControl::search(const RateParameter& parameter,
                                         const std::function<JudgedCode(double)>& make) {
  std::optional<Reading> large;
  std::optional<Reading> small;
  std::optional<Reading> before;
  Reading nearest{0, HUGE_VAL};
  int repeats = 0;
  double setting = std::clamp(parameter.start, parameter.low, parameter.high);
  for (int pass = 0; pass < parameter.passes; ++pass) {
    JudgedCode made = make(setting);
    if (made.is_hopeless) break;
    const Goal::Verdict verdict = made.verdict;
    const Reading latest{setting, verdict.surplus};
    if (verdict.allowed &&
        (!best_ || verdict.hit || std::abs(verdict.surplus) < std::abs(best_->verdict.surplus)))
      best_ = std::move(made);
    if (std::abs(latest.surplus) < std::abs(nearest.surplus)) nearest = latest;
    (latest.surplus > 0 ? large : small) = latest;
    if (verdict.hit || std::abs(latest.surplus) < parameter.near_enough) break;
    repeats = large && small && (before->surplus > 0) == (latest.surplus > 0) ? repeats + 1 : 0;
    setting = large && small ? within(*large, *small, repeats) : beyond(parameter, latest, before);
    if (setting == latest.setting) break;
    before = latest;
  }
  const auto setting_of = [](std::optional<Reading> reading) {
    return reading ? std::optional(reading->setting) : std::nullopt;
  };
  return {setting_of(large), setting_of(small), nearest.setting};
}

std::optional<Code> RateControl::best() && {
  return best_ ? std::optional(std::move(best_->code)) : std::nullopt;
}

}  // namespace stipple
