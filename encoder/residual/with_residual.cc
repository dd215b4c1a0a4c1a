#include "encoder/residual/with_residual.h"

#include <algorithm>
#include <cmath>

#include "codec/base/portable_math.h"
#include "decoder/parts.h"
#include "encoder/rate/rate_control.h"
#include "encoder/residual/residual.h"
#include "encoder/residual/survey.h"
#include "format/container/file.h"

namespace stipple {
namespace {

class ResidualAdder {
 public:
  ResidualAdder(const EncodeJob& job, Code code) : job_(job), code_(std::move(code)) {
    if (has_part_giving(Gives::planes, code_))
      base_ = decode_parts(code_, job.pool).take_lossy_codes();
  }

  struct Added {
    Code code;
    Image decoded;
  };

  [[nodiscard]] Added add(const Tolerance& tolerance) const {
    constexpr double kShareOfAPass = 0.05;
    job_.progress.advance(kShareOfAPass);
    const Original& original = job_.goal.original();
    Residual residual = write_residual(original.samples(), base_ ? &*base_ : nullptr,
                                       original.holes(), tolerance, job_.pool);
    Added added{code_, std::move(residual.decoded)};
    added.code[kResidualPart] = std::move(residual.streams);
    return added;
  }

 private:
  const EncodeJob& job_;
  Code code_;
  std::optional<Image> base_;
};

// Between two whole bounds, a share of the pixels keeps the tighter one.
Tolerance tolerance_at(double bound, const Header& header) {
  const int loose = std::clamp(static_cast<int>(std::ceil(bound)), 0, header.max_value);
  const auto tight_pixels = static_cast<std::uint64_t>(std::max(loose - bound, 0.0) *
                                                       static_cast<double>(header.size.area()));
  return {loose, tight_pixels};
}

// The parameter is log2 of an offset plus the bound. Size falls steadily with an offset of 1. Error
// rises steadily with almost none: below a bound of 1, it is in proportion to the loose pixels.
double parameter_offset(const Goal& goal) {
  return goal.max_bytes() ? 1 : 0.5 / static_cast<double>(goal.original().header().size.area());
}

// About the doublings of size that doubling 1 + the bound saves.
constexpr double kSavingOfBound = 0.7;

double likely_bound(const Goal& goal) {
  const Original& original = goal.original();
  if (const auto bytes = goal.max_bytes()) {
    const std::size_t lossless = estimate_lossless_bytes(original.samples(), original.holes());
    const double shrink = static_cast<double>(lossless + 1) / static_cast<double>(*bytes + 1);
    constexpr double kNearlyExact = 0.1;
    return std::max(portable::pow(shrink, 1 / kSavingOfBound) - 1, kNearlyExact);
  }
  // Errors spread evenly within a whole bound b have a mean square of b (b + 1) / 3.
  const double peak = original.header().max_value;
  const double error = peak * peak * portable::pow(10, -goal.psnr_of_codes() / 10);
  return 1.5 * error < 1 ? 1.5 * error : std::sqrt(3 * error + 0.25) - 0.5;
}

// Tells when further passes cannot beat the best file so far.
class Prospects {
 public:
  Prospects(const Goal& goal, const Trial& rival) : goal_(goal) {
    if (!rival.is_allowed) return;
    least_bytes_ = static_cast<double>(rival.file.size());
    // An underfilled rival is worth replacing whatever this pass shows.
    if (!goal.is_underfilled(rival.file.size())) rival_error_ = rival.errors.mean_square;
  }

  // A pass that misses the goal must give way in the other measure to meet it.
  [[nodiscard]] bool are_gone_after(std::size_t bytes, double error, const Goal::Verdict& verdict) {
    constexpr double kWorthAPass = 1.002;
    if (verdict.allowed) {
      least_bytes_ = std::min(least_bytes_, static_cast<double>(bytes));
      return false;
    }
    return goal_.max_bytes() ? error >= rival_error_
                             : static_cast<double>(bytes) * kWorthAPass >= least_bytes_;
  }

 private:
  const Goal& goal_;
  double least_bytes_ = HUGE_VAL;
  double rival_error_ = HUGE_VAL;
};

}  // namespace

Code with_error_bound(const EncodeJob& job, Code code, int max_error) {
  return ResidualAdder(job, std::move(code)).add({max_error}).code;
}

std::optional<Code> with_residual_to_goal(const EncodeJob& job, const Code& code,
                                          const Trial& rival) {
  constexpr double kSlopeOfPsnr = 1.2;
  constexpr int kPasses = 24;
  const Goal& goal = job.goal;
  const ResidualAdder adder(job, code);
  const double offset = parameter_offset(goal);
  const RateParameter parameter{portable::log2(offset + likely_bound(goal)), portable::log2(offset),
                                portable::log2(code.header.max_value + 2),
                                goal.max_bytes() ? kSavingOfBound : kSlopeOfPsnr, kPasses};
  Prospects prospects(goal, rival);
  RateControl control;
  control.search(parameter, [&](double setting) {
    const double bound = setting > parameter.low ? portable::exp2(setting) - offset : 0;
    auto [made, decoded] = adder.add(tolerance_at(bound, code.header));
    const std::size_t bytes = write_code(made).size();
    const double error = goal.error_of(decoded);
    const Goal::Verdict verdict = goal.judge(bytes, error);
    return JudgedCode{std::move(made), verdict, prospects.are_gone_after(bytes, error, verdict)};
  });
  return std::move(control).best();
}

}  // namespace stipple
