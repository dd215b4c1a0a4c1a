// Codes a number by questions that neighbours can vote on.

#if defined(STIPPLE_THRESHOLDS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_THRESHOLDS_INL_H
#undef STIPPLE_THRESHOLDS_INL_H
#else
#define STIPPLE_THRESHOLDS_INL_H
#endif

#include <algorithm>
#include <cstdlib>

#include "codec/base/shorts-inl.h"
#include "format/entropy/either_coder.h"
#include "format/entropy/hashed_model.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// signed_steps() for any number.
HWY_INLINE int steps_of(int value, int fine) {
  constexpr int kFarthest = 1 << 23;
  return signed_steps(std::clamp(value, -kFarthest, kFarthest), fine);
}

HWY_INLINE int count_of(std::uint32_t bits) { return static_cast<int>(hwy::PopCount(bits)); }

/// Up to 32 known numbers, as offsets from a guess.
struct Voters {
  static constexpr int kCount = 32;

  alignas(32) std::array<std::int16_t, kCount> offsets;
  /// A bit for each that counts.
  std::uint32_t valid;

  HWY_INLINE void set(const std::array<std::int32_t, kCount>& numbers, int guess) {
    const hn::Rebind<std::int16_t, WordTag> narrow;
    const auto narrowed = [&](int i) HWY_ATTR {
      return hn::DemoteTo(narrow, hn::LoadU(WordTag(), &numbers[i]) - words(guess));
    };
    STIPPLE_UNROLL(4)
    for (int i = 0; i < kCount; i += kShortLanes) {
      // Whole vectors, as a load must wait long for two stores.
#if HWY_TARGET == HWY_SCALAR || (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3)
      store(narrowed(i), &offsets[i]);
#else
      store(hn::Combine(ShortTag(), narrowed(i + kWordLanes), narrowed(i)), &offsets[i]);
#endif
    }
  }

  [[nodiscard]] HWY_INLINE std::uint32_t above(int offset) const {
    const Shorts threshold = shorts(std::clamp(offset, -INT16_MAX, +INT16_MAX));
    std::uint32_t bits = 0;
    STIPPLE_UNROLL(4)
    for (int i = 0; i < kCount; i += kShortLanes)
      bits |= bits_of(load(&offsets[i]) > threshold) << i;
    return bits & valid;
  }

  /// Those further than `distance` in a direction of 1 or -1.
  [[nodiscard]] HWY_INLINE std::uint32_t beyond(int distance, int direction) const {
    const std::uint32_t bits = above(direction > 0 ? distance : -distance - 1);
    return direction > 0 ? bits : valid & ~bits;
  }
};

struct Question {
  /// Is it the guess? On the side that the forecast leans to? Beyond the first class, or a later
  /// one? In the outer half of what is left?
  enum Kind { kGuess, kSide, kFirstClass, kLaterClass, kHalf, kKinds };

  Kind kind;
  /// The voters for each answer. Those that earlier answers have ruled out are in neither.
  std::uint32_t yes;
  std::uint32_t no;
  /// Twice the offset at which the answer changes, and the direction in which it becomes yes.
  int edge;
  int direction;
  /// log2 of the width of the class.
  int width;
};

/// What is known of an offset from a guess.
struct OffsetForecast {
  /// It lies from -below to above.
  int below;
  int above;
  /// 1 or -1: the likelier side.
  int lean;
  /// log2 of the width of the first two classes. Later ones double.
  int width;
  /// It is known not to be 0.
  bool misses = false;
};

/// ask(question, answer) codes one answer. After the first, halves in which no voter lies go at
/// even odds.
template <class Ask>
HWY_INLINE int code_by_thresholds(EitherCoder& coder, int offset, const OffsetForecast& forecast,
                                  const Voters& voters, const Ask& ask) {
  if (forecast.below + forecast.above == 0) return 0;
  const int lean = forecast.lean;
  const std::uint32_t ahead = voters.beyond(0, lean);
  const std::uint32_t behind = voters.beyond(0, -lean);
  if (!forecast.misses &&
      ask({Question::kGuess, voters.valid & ~(ahead | behind), ahead, 0, lean, 0}, offset == 0))
    return 0;
  int direction = forecast.below == 0 ? 1 : -1;
  if (forecast.below > 0 && forecast.above > 0)
    direction = ask({Question::kSide, ahead, behind, 0, lean, 0}, offset * lean > 0) ? lean : -lean;

  // The distance is above `inner`, and at most `outer`.
  const int distance = std::abs(offset);
  int inner = 0;
  int outer = direction > 0 ? forecast.above : forecast.below;
  std::uint32_t open = direction == lean ? ahead : behind;
  const auto narrow = [&](Question::Kind kind, bool may_be_even, int middle, int width) HWY_ATTR {
    const std::uint32_t yes = open & voters.beyond(middle, direction);
    const bool is_beyond =
        may_be_even && open == 0
            ? coder.code(distance > middle, kEvenOdds)
            : ask({kind, yes, open & ~yes, direction * (2 * middle + 1), direction, width},
                  distance > middle);
    (is_beyond ? inner : outer) = middle;
    open = is_beyond ? yes : open & ~yes;
    return is_beyond;
  };
  for (int i = 0, width = forecast.width; inner + (1 << width) < outer; width += i++ > 0 ? 1 : 0) {
    if (!narrow(i == 0 ? Question::kFirstClass : Question::kLaterClass, false, inner + (1 << width),
                width))
      break;
  }
  int halves = 0;
  while (outer - inner > 1)  // NOLINT(bugprone-infinite-loop): narrow() moves one of them.
    narrow(Question::kHalf, halves++ > 0, (inner + outer) / 2, octave_steps(outer - inner, 0));
  return direction * outer;
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
