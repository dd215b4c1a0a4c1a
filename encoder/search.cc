#include "encoder/search.h"

#include <algorithm>
#include <cmath>

#include "codec/checks.h"
#include "encoder/portable_math.h"
#include "encoder/splice.h"

namespace stipple {
namespace {

constexpr double kTrials = 1000;
constexpr double kTrialsPerEffort = 2.2;
constexpr int kSparsifyTrials = 16;
constexpr double kSparsifyStart = 0.4;
constexpr double kSparsifyUntil = 0.1;
constexpr int kSweepTrials = 24;
constexpr int kMixRemove = 2;
constexpr int kMixAdd = 2;
constexpr int kMixShift = 5;
constexpr int kMixRetone = 2;
constexpr double kRetuneUntil = 0.3;
constexpr double kProportional = 1.5;
constexpr double kIntegral = 0.6;
constexpr double kEarlySurplus = 0;
constexpr float kSlack = 0;
constexpr int kRefits = 1;

int trials_for(int effort, Size size) {
  constexpr double kReferencePixels = 768 * 512;
  const double for_size =
      std::clamp(std::sqrt(kReferencePixels / static_cast<double>(size.area())), 0.3, 3.0);
  return static_cast<int>(kTrials * for_size * portable::pow(kTrialsPerEffort, effort - 5));
}

}  // namespace

Search::Search(const Source& source, const Goal& goal, const EncodeOptions& options,
               const Runtime& runtime, ThreadPool& pool)
    : source_(source),
      goal_(goal),
      runtime_(runtime),
      pool_(pool),
      random_(options.seed),
      trials_(trials_for(options.effort, source.header.size)) {}

void Search::run(const SweepPlan& plan, Draft& draft) {
  constexpr int kTypicalOtherTrials = 8 * kSparsifyTrials;
  report_progress(runtime_, std::min(0.99, static_cast<double>(trials_done_) /
                                               (trials_ + kTypicalOtherTrials)));
  sweep(source_, plan, draft.code, random_, pool_);
  trials_done_ += plan.trials;
  // TRACE(plan, draft, goal_.judge(draft.code, pool_).surplus);
}

void Search::sparsify(Draft& draft) {
  constexpr int kMaxSweeps = 40;
  double lambda = draft.lambda * kSparsifyStart;
  for (int sweeps = 0; sweeps < kMaxSweeps; ++sweeps) {
    run({lambda, 2, kSparsifyTrials, {.remove = 1}}, draft);
    const double surplus = goal_.fixed_lambda() ? portable::log2(draft.lambda / lambda)
                                                : goal_.judge(draft.code, pool_).surplus;
    if (surplus < kSparsifyUntil) break;
    lambda *= portable::exp2(std::clamp(surplus, 0.2, 0.6));
  }
  if (!goal_.fixed_lambda()) draft.lambda = lambda;
}

void Search::exchange(Draft& draft) {
  const int sweeps = std::clamp(trials_ / kSweepTrials, 1, 100);
  double surplus = goal_.judge(draft.code, pool_).surplus;
  for (int done = 0; done < sweeps; ++done) {
    const double progress = static_cast<double>(done) / sweeps;
    if (progress <= kRetuneUntil) retune(source_, draft);
    const double off =
        goal_.fixed_lambda()
            ? 0
            : std::clamp(surplus - kEarlySurplus * std::max(0.0, 1 - progress / 0.8), -1.0, 1.0);
    draft.lambda *= portable::exp2(kIntegral * off);
    run({draft.lambda * portable::exp2(kProportional * off),
         kRefits,
         trials_ / sweeps,
         {kMixRemove, kMixAdd, kMixShift, kMixRetone},
         kSlack * static_cast<float>(std::max(0.0, 1 - progress / 0.85))},
        draft);
    surplus = goal_.judge(draft.code, pool_).surplus;
  }
}

std::optional<Code> Search::land(Draft draft) {
  constexpr int kMaxSweeps = 40;
  Goal::Verdict verdict = goal_.judge(draft.code, pool_);
  const bool shrink = verdict.surplus > 0;
  double push = 0.1;
  for (int sweeps = 0; sweeps < kMaxSweeps; ++sweeps, push *= 1.3) {
    if (verdict.hit) return draft.code;
    const Code before = draft.code;
    const bool was_allowed = verdict.allowed;
    draft.lambda *=
        portable::exp2((shrink ? 1 : -1) * std::min(push + std::abs(verdict.surplus), 2.0));
    run({draft.lambda, 0, 8, shrink ? MoveMix{.remove = 1} : MoveMix{.add = 1}}, draft);
    verdict = goal_.judge(draft.code, pool_);
    if (verdict.allowed != was_allowed) {
      return was_allowed ? splice_to_goal(before, draft.code, goal_, pool_)
                         : splice_to_goal(draft.code, before, goal_, pool_);
    }
  }
  return std::nullopt;
}

}  // namespace stipple
