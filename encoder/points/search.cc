#include "encoder/points/search.h"

#include <algorithm>
#include <cmath>

#include "codec/base/portable_math.h"
#include "decoder/parts.h"
#include "encoder/points/splice.h"

namespace stipple {
namespace {

// Every constant here was fitted on the training photographs.
constexpr int kMaxSweeps = 48;  // In which a stage must reach its goal.
constexpr int kSweepRounds = 2;
constexpr TrialPlan kRemovals{.mix = {.remove = 1}, .confirmations = 8};
constexpr TrialPlan kAdditions{.mix = {.add = 1}, .confirmations = 8};
constexpr TrialPlan kExchanges{
    .mix = {.remove = 0.6F, .merge = 0.6F, .add = 0.5F, .shift = 1.4F, .retone = 0.5F},
    .screenings = 10,
    .confirmations = 4,
    .temperature = 1.1F};

// A small image can afford more work for each pixel than a large one.
int rounds_for(int effort, Size size) {
  // At the default effort and this many pixels, and the factor for each further level of effort.
  constexpr double kDefaultRounds = 48;
  constexpr double kAtPixels = 768 * 512;
  constexpr double kPerEffort = 2.2;
  const double for_size =
      std::clamp(std::sqrt(kAtPixels / static_cast<double>(size.area())), 0.3, 3.0);
  return static_cast<int>(std::ceil(kDefaultRounds * for_size *
                                    portable::pow(kPerEffort, effort - EncodeOptions{}.effort)));
}

bool have_same_settings(const PointCode& a, const PointCode& b) {
  return std::equal(
      a.layers.begin(), a.layers.end(), b.layers.begin(),
      [](const Layer& first, const Layer& second) { return first.settings == second.settings; });
}

}  // namespace

Search::Search(const EncodeJob& job)
    : source_(job.source),
      goal_(job.goal),
      progress_(job.progress),
      pool_(job.pool),
      random_(job.options.seed),
      rounds_(rounds_for(job.options.effort, job.source.header().size)) {}

void Search::run(const SweepPlan& plan, Draft& draft) {
  constexpr int kUsualOtherRounds = 12;
  progress_.advance(2.0 * plan.rounds / (rounds_ + kUsualOtherRounds));
  sweep(source_, plan, draft.code, random_, pool_);
}

void Search::sparsify(Draft& draft) {
  constexpr double kFirstPrice = 0.4;   // Of the predicted lambda: the cheapest points go first.
  constexpr double kNearEnough = 0.15;  // The exchange removes the rest.
  constexpr double kBrisk =
      0.25;  // While this share of the points goes in a sweep, lambda is high enough.
  double lambda = draft.lambda * kFirstPrice;
  for (int sweeps = 0; sweeps < kMaxSweeps; ++sweeps) {
    const auto before = static_cast<double>(draft.code.point_count());
    run({.lambda = lambda, .refits = 2, .rounds = kSweepRounds, .round = kRemovals}, draft);
    const auto after = static_cast<double>(draft.code.point_count());
    // Only the size means anything yet: the exchange will raise the PSNR by decibels.
    const double surplus = goal_.max_bytes() ? goal_.judge(draft.code.written(pool_), pool_).surplus
                                             : portable::log2(draft.lambda / lambda);
    if (surplus < kNearEnough || after == 0) break;
    if (after > (1 - kBrisk) * before) lambda *= portable::exp2(std::clamp(surplus, 0.2, 0.6));
  }
  if (goal_.max_bytes()) draft.lambda = lambda;
}

void Search::exchange(Draft& draft) {
  // Shares of the sweeps: the settings are final after the first, and the rest run cold.
  constexpr double kRetuneUntil = 0.3;
  constexpr double kCoolUntil = 0.85;
  constexpr double kHotSurplus = 0.15;  // Spare points let the search escape its first mask.
  // Doublings of lambda for each doubling of surplus: for good, and for one sweep.
  constexpr double kIntegral = 1.4;
  constexpr double kProportional = 2.5;
  const int sweeps = std::clamp(rounds_ / kSweepRounds, 1, 2 * kMaxSweeps);
  for (int done = 0; done < sweeps; ++done) {
    const double heat = std::max(0.0, 1 - (done + 1) / (kCoolUntil * sweeps));
    if (done <= kRetuneUntil * sweeps) retune(source_, draft);
    const double surplus =
        goal_.fixed_lambda()
            ? 0
            : std::clamp(goal_.judge(draft.code.written(pool_), pool_).surplus - kHotSurplus * heat,
                         -1.0, 1.0);
    draft.lambda = bounded_lambda(draft.lambda * portable::exp2(kIntegral * surplus));
    SweepPlan plan{.lambda = draft.lambda * portable::exp2(kProportional * surplus),
                   .refits = 1,
                   .rounds = (rounds_ + done) / sweeps,
                   .round = kExchanges};
    plan.round.temperature *= static_cast<float>(heat);
    run(plan, draft);
  }
}

void Search::land(Draft& draft) {
  constexpr int kPatience = 4;  // Sweeps of additions before the quantiser is refined as well.
  constexpr double kPushGrowth = 1.4;
  const double least_lambda = exact_lambda(source_.header()) / 16;
  Goal::Verdict verdict = goal_.judge(draft.code.written(pool_), pool_);
  double push = 0.07;  // Doublings of lambda: gentle at first, so as to overshoot little.
  for (int sweeps = 0; sweeps < kMaxSweeps; ++sweeps) {
    const bool shrink = verdict.allowed != goal_.max_bytes().has_value();
    const bool is_end = shrink ? draft.code.point_count() == 0
                               : reconstruct(draft.code.written(pool_), pool_).samples ==
                                     goal_.original().samples().samples;
    if (verdict.hit || is_end || (!shrink && draft.lambda < least_lambda)) return;

    const PointCode before = draft.code;
    const bool was_allowed = verdict.allowed;
    const double doublings = std::min(push + std::abs(verdict.surplus), 2.0);
    push *= kPushGrowth;
    draft.lambda = bounded_lambda(draft.lambda * portable::exp2(shrink ? doublings : -doublings));
    if (!shrink && sweeps >= kPatience) retune(source_, draft);
    run(shrink ? SweepPlan{draft.lambda, 0, 1, kRemovals}
               : SweepPlan{draft.lambda, 1, 1, kAdditions},
        draft);
    verdict = goal_.judge(draft.code.written(pool_), pool_);
    if (verdict.allowed != was_allowed && have_same_settings(before, draft.code)) {
      draft.code = was_allowed ? splice_to_goal(before, draft.code, goal_, pool_)
                               : splice_to_goal(draft.code, before, goal_, pool_);
      return;
    }
  }
}

}  // namespace stipple
