#include "encoder/search.h"

#include <algorithm>
#include <cmath>

#include "codec/checks.h"
#include "encoder/portable_math.h"
#include "encoder/splice.h"

namespace stipple {
namespace {

// Fitted on the training photographs. Steering is in doublings, of lambda and of the file's size.
constexpr double kSparsifyStart = 0.4;
constexpr double kSparsifyUntil = 0.15;
constexpr double kSparsifyDrop = 0.7;
constexpr int kSparsifySolves = 8;
constexpr int kSparsifyRefits = 2;
constexpr float kMixRemove = 0.3F;
constexpr float kMixMerge = 0.3F;
constexpr float kMixAdd = 0.4F;
constexpr float kMixShift = 1.2F;
constexpr float kMixRetone = 0.5F;
constexpr int kScreenings = 8;
constexpr int kConfirmations = 4;
constexpr double kRetuneUntil = 0.3;
constexpr double kProportional = 1.5;
constexpr double kIntegral = 0.8;
constexpr double kEarlySurplus = 0.1;
constexpr double kCoolUntil = 0.85;
constexpr double kTemperature = 1.5;
constexpr int kRefits = 1;
constexpr int kSweepRounds = 2;
constexpr int kMaxSweeps = 48;

// A small image can afford more work for each pixel than a large one.
int rounds_for(int effort, Size size) {
  constexpr double kDefaultRounds = 56;
  constexpr double kAtPixels = 768 * 512;
  constexpr double kPerEffort = 2.2;
  const double for_size =
      std::clamp(std::sqrt(kAtPixels / static_cast<double>(size.area())), 0.3, 3.0);
  return static_cast<int>(std::ceil(kDefaultRounds * for_size *
                                    portable::pow(kPerEffort, effort - EncodeOptions{}.effort)));
}

bool have_same_settings(const Code& a, const Code& b) {
  return std::equal(
      a.layers.begin(), a.layers.end(), b.layers.begin(),
      [](const Layer& first, const Layer& second) { return first.settings == second.settings; });
}

}  // namespace

Search::Search(const Source& source, const Goal& goal, const EncodeOptions& options,
               const Runtime& runtime, ThreadPool& pool)
    : source_(source),
      goal_(goal),
      runtime_(runtime),
      pool_(pool),
      random_(options.seed),
      rounds_(rounds_for(options.effort, source.header.size)) {}

void Search::run(const SweepPlan& plan, Draft& draft) {
  constexpr int kUsualOtherRounds = 12;
  report_progress(
      runtime_, std::min(0.99, static_cast<double>(rounds_done_) / (rounds_ + kUsualOtherRounds)));
  sweep(source_, plan, draft.code, random_, pool_);
  rounds_done_ += plan.rounds;
  // TRACE(plan, draft, goal_.judge(draft.code, pool_).surplus);
}

void Search::sparsify(Draft& draft) {
  constexpr double kBrisk =
      0.25;  // While this share of the points goes in a sweep, lambda is high enough.
  double lambda = draft.lambda * kSparsifyStart;
  for (int sweeps = 0; sweeps < kMaxSweeps; ++sweeps) {
    const auto before = static_cast<double>(point_count(draft.code));
    run({lambda, kSparsifyRefits, 2, {{.remove = 1}, 0, kSparsifySolves}}, draft);
    const double surplus = goal_.fixed_lambda() ? portable::log2(draft.lambda / lambda)
                                                : goal_.judge(draft.code, pool_).surplus;
    if (surplus < kSparsifyUntil || point_count(draft.code) == 0) break;
    if (static_cast<double>(point_count(draft.code)) > (1 - kBrisk) * before)
      lambda *= portable::exp2(std::clamp(surplus, 0.2, 0.6));
  }
  // Before the exchange has placed them well, points take a higher price to go than to stay.
  if (!goal_.fixed_lambda()) draft.lambda = lambda * kSparsifyDrop;
}

void Search::exchange(Draft& draft) {
  const int sweeps = std::clamp(rounds_ / kSweepRounds, 1, 2 * kMaxSweeps);
  for (int done = 0; done < sweeps; ++done) {
    const double progress = static_cast<double>(done + 1) / sweeps;
    const double heat = std::max(0.0, 1 - progress / kCoolUntil);
    if (done <= kRetuneUntil * sweeps) retune(source_, draft);
    const double surplus =
        goal_.fixed_lambda()
            ? 0
            : std::clamp(goal_.judge(draft.code, pool_).surplus - kEarlySurplus * heat, -1.0, 1.0);
    draft.lambda = bounded_lambda(draft.lambda * portable::exp2(kIntegral * surplus));
    const TrialPlan round{{kMixRemove, kMixMerge, kMixAdd, kMixShift, kMixRetone},
                          kScreenings,
                          kConfirmations,
                          static_cast<float>(kTemperature * heat)};
    run({draft.lambda * portable::exp2(kProportional * surplus), kRefits, (rounds_ + done) / sweeps,
         round},
        draft);
  }
}

std::optional<Code> Search::land(Draft draft) {
  constexpr int kSolves = 8;
  constexpr int kPatience = 4;  // Sweeps of additions before the quantiser is refined as well.
  Goal::Verdict verdict = goal_.judge(draft.code, pool_);
  double push = 0.05;
  for (int sweeps = 0; sweeps < kMaxSweeps; ++sweeps) {
    const bool shrink = verdict.allowed != goal_.max_bytes().has_value();
    const bool is_end = shrink ? point_count(draft.code) == 0 : goal_.is_exact(draft.code, pool_);
    if (verdict.hit || (verdict.allowed && is_end)) return draft.code;
    if (is_end || (!shrink && draft.lambda < exact_lambda(source_.header) / 16)) break;

    const Code before = draft.code;
    const bool was_allowed = verdict.allowed;
    push *= 1.4;
    draft.lambda = bounded_lambda(
        draft.lambda *
        portable::exp2((shrink ? 1 : -1) * std::min(push + std::abs(verdict.surplus), 2.0)));
    if (!shrink && sweeps >= kPatience) retune(source_, draft);
    run({draft.lambda,
         shrink ? 0 : 1,
         1,
         {shrink ? MoveMix{.remove = 1} : MoveMix{.add = 1}, 0, kSolves}},
        draft);
    verdict = goal_.judge(draft.code, pool_);
    if (verdict.allowed != was_allowed && have_same_settings(before, draft.code)) {
      return was_allowed ? splice_to_goal(before, draft.code, goal_, pool_)
                         : splice_to_goal(draft.code, before, goal_, pool_);
    }
  }
  return std::nullopt;
}

}  // namespace stipple
