#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <utility>

#include "format/entropy/binarisations.h"
#include "format/entropy/logistic.h"
#include "format/points/level_forecast.h"
#include "stipple/error.h"

// A level is coded as questions about its offset from the forecast's centre: is it zero, is it
// above, is it beyond 1, 2, 4, 8..., and then which half of that range, down to one level. The
// forecast gives the odds of each answer, and the adaptive model corrects them.

namespace stipple {

namespace level_contexts {

enum Question { kZero, kAbove, kBeyond, kUpperHalf = kBeyond + 5, kQuestions };

inline constexpr int kSpreads = 8;
inline constexpr int kDistances = 8;
inline constexpr int kSurprises = 4;
inline constexpr int kBySpread = 0;
inline constexpr int kByDistance = kBySpread + kQuestions * kSpreads;
inline constexpr int kBySurprise = kByDistance + kQuestions * kDistances;
inline constexpr int kCount = kBySurprise + kQuestions * kSurprises;

/// What is known about a level besides its forecast.
struct Situation {
  int spread = 0;
  /// To the nearest neighbour.
  int distance = 0;
  /// 0 in a layer's first plane; after that, how far the plane before missed its forecast.
  int surprise = 0;

  [[nodiscard]] std::array<int, 3> of(int question) const {
    return {kBySpread + question * kSpreads + spread,
            kByDistance + question * kDistances + distance,
            kBySurprise + question * kSurprises + surprise};
  }
};

inline int octave(std::int64_t value, int count) {
  return std::min(static_cast<int>(std::bit_width(static_cast<std::uint64_t>(value))), count - 1);
}

}  // namespace level_contexts

template <class Coder>
int code_level(Coder& coder, LogisticModel& model, const LevelForecast& forecast,
               const level_contexts::Situation& situation, int max_level, int level) {
  using namespace level_contexts;
  const auto ask = [&](int question, bool answer, std::int64_t yes, std::int64_t either) {
    // Far in the tail both masses vanish, and the odds become even.
    constexpr std::int64_t kSlack = 64;
    const auto chance = static_cast<Probability>((yes + kSlack) * kCertain / (either + 2 * kSlack));
    return model.code(coder, answer, stretch(chance), situation.of(question));
  };
  const int centre = forecast.centre();
  const int lower = forecast.below(centre);
  const int upper = forecast.total() - forecast.below(centre + 1);
  if (ask(kZero, level == centre, forecast.total() - lower - upper, forecast.total()))
    return centre;
  const bool above = ask(kAbove, level > centre, upper, lower + upper);
  const auto beyond = [&](int offset) {
    return above ? forecast.total() - forecast.below(centre + offset + 1)
                 : forecast.below(centre - offset);
  };

  // The masses beyond the two ends of the range that the offset is known to lie in.
  int inner_mass = above ? upper : lower;
  int outer_mass = beyond(1);
  const auto is_wider = [&](int width, bool answer) {
    if (!ask(std::min(kBeyond + width, kUpperHalf - 1), answer, outer_mass, inner_mass))
      return false;
    inner_mass = std::exchange(outer_mass, beyond(2 << width));
    return true;
  };
  const auto is_upper = [&](int /*width*/, int bit, int lower_end, bool answer) {
    const int middle_mass = beyond(lower_end + (1 << bit));
    answer = ask(kUpperHalf, answer, middle_mass - outer_mass, inner_mass - outer_mass);
    (answer ? inner_mass : outer_mass) = middle_mass;
    return answer;
  };
  const auto widest = static_cast<int>(std::bit_width(static_cast<unsigned>(2 * max_level - 1)));
  const int offset =
      1 + code_exp_golomb(std::abs(level - centre) - 1, 0, widest, is_wider, is_upper);
  return above ? centre + offset : centre - offset;
}

/// Writes or reads the levels of `layer.points`, whose positions are known.
template <class Coder, class MaybeConstLayer>
void code_levels(Coder& coder, LogisticModel& model, Size grid, MaybeConstLayer& layer) {
  using namespace level_contexts;
  const int max_level = layer.settings.quantiser.max_level();
  CausalNeighbours causal(grid, layer.settings.lattice);
  for (int index = 0; index < std::ssize(layer.points); ++index) {
    const Neighbours near = causal.next(layer.points, index);
    Situation situation;
    situation.distance =
        octave(near.entries().empty() ? INT64_MAX : near.entries()[0].distance2 / 2, kDistances);
    for (int plane = 0; plane < plane_count(layer.settings.role); ++plane) {
      const LevelForecast forecast(near, layer.points, plane);
      situation.spread = octave(forecast.spread() / 2, kSpreads);
      const int level = code_level(coder, model, forecast, situation, max_level,
                                   layer.points[index].level[plane]);
      if (std::abs(level) > max_level) {
        throw Error(ErrorCode::damaged_file, "the file is damaged: a stored value is out of range");
      }
      if constexpr (Coder::kDecodes) layer.points[index].level[plane] = level;
      situation.surprise = 1 + octave(std::abs(level - forecast.centre()), kSurprises - 1);
    }
  }
}

}  // namespace stipple
