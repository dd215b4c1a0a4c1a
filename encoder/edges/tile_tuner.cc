#include "encoder/edges/tile_tuner.h"

#include <cmath>

#include "codec/base/portable_math.h"
#include "encoder/edges/unmix.h"

namespace stipple::edges {
namespace {

using Taste = TileTuner::Taste;

// A factor of a taste, and the ratio by which to try it larger and smaller.
struct Knob {
  double Taste::*factor;
  double ratio;
};

// In the order of their worth.
constexpr std::array<Knob, 8> kKnobs{{{&Taste::merge_price, 4},
                                      {&Taste::blur_width, 3},
                                      {&Taste::merge_price, 2},
                                      {&Taste::step, 1.1225},
                                      {&Taste::crack_price, 3},
                                      {&Taste::blur_width, 1.5},
                                      {&Taste::merge_price, 1.4},
                                      {&Taste::crack_price, 1.5}}};

struct EffortPlan {
  int passes;
  int knobs;
  int refits;
};

constexpr std::array<EffortPlan, 9> kEffortPlans{{{1, 0, 0},
                                                  {2, 0, 0},
                                                  {2, 1, 1},
                                                  {2, 2, 1},
                                                  {3, 5, 2},
                                                  {4, 5, 2},
                                                  {5, 6, 3},
                                                  {6, 7, 3},
                                                  {8, 8, 4}}};

// Between sharp edges and anti-aliased ones. Within a factor of kMixedMargin, only a trial can
// tell.
constexpr double kMixedFrom = 0.02;
constexpr double kMixedMargin = 3;

Fineness fineness_near(double step) {
  const double index = portable::log2(Fineness{}.step() / step) * Fineness::kPerOctave;
  return {static_cast<int>(std::clamp(std::round(index), 0.0, (1 << Fineness::kBits) - 1.0))};
}

// The settings that suit most pictures, in multiples of lambda or of its root.
struct Habit {
  double merge_per_lambda;
  // This keeps noise and banding from becoming edges at high rates.
  double merge_per_root;
  double crack_per_lambda;
  double step_per_root;
  float thrift;
};
constexpr Habit kSharpHabit{1.5, 5, 2.2, 2.7, 1};
constexpr Habit kSmoothHabit{1.5, 30, 1.5, 3, 1.3F};
constexpr double kUsualBlurWidth = 5;

Settings settings_for(const Taste& taste, double lambda) {
  const Habit& habit = taste.smooth ? kSmoothHabit : kSharpHabit;
  const double root = std::sqrt(lambda);
  const double merge_price = habit.merge_per_lambda * lambda + habit.merge_per_root * root;
  const Cut cut{taste.smooth, static_cast<float>(kUsualBlurWidth * taste.blur_width),
                static_cast<float>(merge_price * taste.merge_price),
                static_cast<float>(habit.crack_per_lambda * lambda * taste.crack_price),
                taste.refits};
  return {cut, fineness_near(habit.step_per_root * root * taste.step), static_cast<float>(lambda),
          habit.thrift};
}

}  // namespace

TileTuner::TileTuner(TileTarget target, int effort)
    : encoder_(std::move(target), kEffortPlans[effort - 1].passes),
      effort_(effort),
      mixedness_(mixedness(encoder_.target())),
      taste_{mixedness_ > kMixedFrom} {}

void TileTuner::apply(const Settings& settings) {
  if (settings_ == settings) return;
  result_ = encoder_.encode(settings);
  settings_ = settings;
}

void TileTuner::encode(double lambda) { apply(settings_for(taste_, lambda)); }

void TileTuner::refill(double lambda) {
  Settings settings = settings_.value_or(settings_for(taste_, lambda));
  settings.lambda = static_cast<float>(lambda);
  apply(settings);
}

bool TileTuner::adopt(const Taste& taste, double lambda) {
  const Settings settings = settings_for(taste, lambda);
  TileResult result = encoder_.encode(settings);
  if (result.cost(lambda) > result_.cost(lambda)) return false;
  taste_ = taste;
  settings_ = settings;
  result_ = std::move(result);
  return true;
}

bool TileTuner::climb(double Taste::*factor, double ratio, double lambda) {
  constexpr int kMostTurns = 4;
  const double before = result_.cost(lambda);
  Taste taste = taste_;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    taste.*factor *= ratio;
    // A second turn that gains nothing is not worth a third.
    if (!adopt(taste, lambda) || (turn > 0 && result_.cost(lambda) == before)) break;
  }
  return result_.cost(lambda) < before;
}

void TileTuner::tune(double lambda) {
  encode(lambda);
  const EffortPlan& plan = kEffortPlans[effort_ - 1];
  if (plan.knobs == 0) return;
  if (mixedness_ > kMixedFrom / kMixedMargin && mixedness_ < kMixedFrom * kMixedMargin)
    adopt({!taste_.smooth}, lambda);
  for (const auto& [factor, ratio] : std::span(kKnobs).first(plan.knobs)) {
    if (!climb(factor, ratio, lambda)) climb(factor, 1 / ratio, lambda);
  }
  // Last, as they make every trial slower. They help about half of all drawings.
  for (Taste taste = taste_; taste.smooth && taste.refits < plan.refits;) {
    ++taste.refits;
    if (!adopt(taste, lambda)) break;
  }
}

}  // namespace stipple::edges
