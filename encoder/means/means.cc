#include "encoder/means/means.h"

#include "codec/base/portable_math.h"
#include "encoder/means/judge.h"
#include "encoder/means/polish.h"
#include "encoder/means/rate_model.h"
#include "encoder/rate/bisect.h"
#include "encoder/rate/rate_control.h"
#include "format/container/file.h"

namespace stipple {
namespace {

// The range of log2 of lambda: below it 16-bit samples are exact, and above it no bit pays.
constexpr double kLeastMeansLambda = -18;
constexpr double kMostMeansLambda = 50;
// The doublings of size that doubling lambda saves: with the quantisers following, and held.
constexpr double kFreeSlope = 0.5;
constexpr double kHeldSlope = 0.25;
// Nearer than this, a change of quantiser would overshoot.
constexpr double kQuantiserSurplus = 0.07;
// The nonlinear modes take several times as long to decode, which must be worth these bytes.
constexpr double kSlowModeHandicap = 1.012;

bool is_linear(Mode mode) { return mode == Mode::homogeneous || mode == Mode::biharmonic; }

class MeansSearch {
 public:
  explicit MeansSearch(const EncodeJob& job) : job_(job), coder_(job.source, job.pool) {
    choice_.mode = job.options.mode.value_or(Mode::biharmonic);
    choice_.lambda = job.goal.likely_lambda();
    if (!job.goal.fixed_lambda()) predict();
  }

  std::optional<Code> run() && {
    if (job_.options.effort >= kTuningEffort) {
      if (!job_.goal.fixed_lambda()) steer(3 * kQuantiserSurplus);
      tune();
      control_ = {};
    }
    steer(kQuantiserSurplus);
    if (!control_.has_hit()) land();
    std::optional<Code> best = std::move(control_).best();
    if (best) best = polish(job_, coder_, choice_, *std::move(best));
    return best;
  }

 private:
  static constexpr int kTuningEffort = 4;
  static constexpr int kPasses = 12;

  // Finds the lambda that should meet the goal, and the slope there.
  void predict() {
    const RateModel rate_model(job_.source, job_.pool);
    const auto skeleton_bytes = static_cast<double>(write_code(job_.source.skeleton).size());
    const auto surplus = [&](double setting) {
      const double lambda = portable::exp2(setting) / job_.source.typical_weight;
      return job_.goal.surplus(skeleton_bytes + rate_model.bytes(lambda),
                               rate_model.mean_squared_error(lambda));
    };
    constexpr double kFineEnough = 0.02;
    const double low = bisect({kLeastMeansLambda, kMostMeansLambda}, kFineEnough, surplus).low;
    const double slope = surplus(low - 0.5) - surplus(low + 0.5);
    if (slope < kFreeSlope / 4) return;  // The goal lies beyond the rate_model.
    choice_.lambda = portable::exp2(low);
    slope_ = slope;
  }

  CodedMeans code(const MeansChoice& choice) {
    constexpr double kShareOfAPass = 0.03;
    job_.progress.advance(kShareOfAPass);
    return coder_.code(choice);
  }

  JudgedCode judged(const MeansChoice& choice) {
    // One search starts where another ended.
    if (latest_ && latest_->first == choice) return latest_->second;
    return latest_.emplace(choice, judge_means(job_, choice.mode, code(choice))).second;
  }

  void steer(double near_enough) {
    const double start = portable::log2(choice_.lambda);
    const auto at_setting = [&](double setting) {
      MeansChoice choice = choice_;
      if (setting != start) choice.lambda = portable::exp2(setting);
      return choice;
    };
    const RateParameter parameter{start,  kLeastMeansLambda, kMostMeansLambda,
                                  slope_, kPasses,           near_enough};
    const auto make = [&](double setting) { return judged(at_setting(setting)); };
    choice_ = at_setting(control_.search(parameter, make).nearest);
  }

  // Keeps each change of the operator or of a quantiser that lowers error + lambda * bits.
  void tune() {
    const auto cost = [&](const MeansChoice& choice) {
      const CodedMeans coded = code(choice);
      const double handicap = is_linear(choice.mode) ? 1 : kSlowModeHandicap;
      return weighted_error(job_.source, coded.planes, job_.pool) +
             handicap * choice.lambda * 8 * static_cast<double>(byte_count(coded.streams));
    };
    double least = cost(choice_);
    const auto improves = [&](auto member, auto value) {
      MeansChoice other = choice_;
      other.*member = value;
      const double tried = cost(other);
      if (tried >= least) return false;
      least = tried;
      choice_ = other;
      return true;
    };
    const auto climb = [&](double MeansChoice::*member, double factor) {
      for (const double by : {factor, 1 / factor}) {
        int steps = 0;
        while (steps < job_.options.effort - 2 && improves(member, choice_.*member * by)) ++steps;
        if (steps > 0) return;
      }
    };
    if (!job_.options.mode) {
      for (const Mode mode : {Mode::homogeneous, Mode::eed, Mode::wavelet, Mode::spline})
        improves(&MeansChoice::mode, mode);
    }
    constexpr double kOneQuantiser = 1.189207115;  // In lambda: a step goes with its root.
    climb(&MeansChoice::coarseness, kOneQuantiser);
    if (job_.options.effort > kTuningEffort && job_.source.header().channels >= 3)
      climb(&MeansChoice::chroma_coarseness, kOneQuantiser);
  }

  // With the quantisers held, moves the price, and at last the seam between two prices.
  void land() {
    const auto at_price = [&](double setting) {
      MeansChoice choice = choice_;
      choice.price = portable::exp2(setting);
      return choice;
    };
    constexpr double kReach = 60;
    const RateControl::Bracket prices =
        control_.search({0, -kReach, kReach, kHeldSlope, kPasses},
                        [&](double setting) { return judged(at_price(setting)); });
    choice_ = at_price(prices.nearest);
    if (control_.has_hit() || !prices.too_large || !prices.too_small) return;
    constexpr double kSeamSlope = 0.02;
    control_.search({0.5, 0, 1, kSeamSlope, 2 * kPasses}, [&](double share) {
      MeansChoice choice = at_price(*prices.too_large);
      choice.top_share = share;
      choice.top_price = portable::exp2(*prices.too_small);
      return judged(choice);
    });
  }

  const EncodeJob& job_;
  MeansCoder coder_;
  MeansChoice choice_;
  double slope_ = kFreeSlope;
  RateControl control_;
  std::optional<std::pair<MeansChoice, JudgedCode>> latest_;
};

}  // namespace

std::optional<Code> encode_means(const EncodeJob& job) { return MeansSearch(job).run(); }

}  // namespace stipple
